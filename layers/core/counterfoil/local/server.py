"""`counterfoil serve`: runs the whole local stack until it is interrupted."""

import os
import shlex
import signal
import sys
from contextlib import nullcontext
from pathlib import Path
from string import Template

import uvicorn

from counterfoil.blueprint.routes import gateway_routes
from counterfoil.local import banxico, demo, gateway, stack
from counterfoil.local.environment import LOOPBACK
from counterfoil.monitoring import log_to
from counterfoil.services.access import tenants
from counterfoil.settings import PREFIX
from counterfoil.store.store import Store
from counterfoil.web.rate_limits import limits


def serve(port: int, data: Path, with_demo: bool) -> None:
    try:
        limits(os.environ.get(f"{PREFIX}RATE_LIMITS", ""))
    except ValueError as error:
        raise stack.StackError(str(error)) from None
    for stop in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(stop, lambda *_: sys.exit(0))
    with (
        stack.listen(port) as listener,
        banxico.for_demo() if with_demo else nullcontext("") as about_banxico,
        stack.emulated_aws(data) as store,
        (data / "functions.log").open("a") as log,
    ):
        log_to(log)
        gateway_routes()
        url = f"http://{LOOPBACK}:{listener.getsockname()[1]}"
        with stack.background_functions(store, data):
            credentials = demo.prepare(store, data) if with_demo else None
            stack.describe(store, data, url)
            print(_welcome(store, url, data, credentials, about_banxico), flush=True)
            config = uvicorn.Config(
                gateway.application,
                lifespan="off",
                ws="none",
                log_level="warning",
                proxy_headers=False,
                timeout_keep_alive=75,
                timeout_graceful_shutdown=3,
            )
            uvicorn.Server(config).run([listener])


def _welcome(
    store: Store, url: str, data: Path, credentials: demo.Credentials | None, about_banxico: str
) -> str:
    lines = [f"Counterfoil is running at {url}", f"Its data, logs and stack.json are in {data}", ""]
    if credentials:
        key, sample = (
            f'-H "X-API-Key: {credentials.api_key}"',
            shlex.quote(f"file=@{demo.SAMPLES / 'invoice.pdf'}"),
        )
        lines += [
            f"Username: {tenants.OPERATOR_USERNAME} (or {demo.EMAIL}, in the tenant default)",
            f"Password: {credentials.password}",
            f"API key: {credentials.api_key}",
            "",
            "List the sample documents:",
            f"  curl {key} {url}/api/v1/documents",
            "Send one:",
            f"  curl {key} -F {sample} {url}/api/v1/documents",
            "",
        ]
    elif tenants.needs_setup(store):
        lines += ["Choose the admin's password:", f"""  curl {url}/v1/setup -d '{{"password": "..."}}'""", ""]
    if about_banxico:
        lines += [
            Template(about_banxico).safe_substitute(
                url=url, key=credentials.api_key if credentials else "KEY"
            ),
            "",
        ]
    return "\n".join([*lines, "Press Ctrl-C to stop."])
