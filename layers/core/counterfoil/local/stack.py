"""The local stack: the emulator, the resources in it, and the functions that run in the background."""

import fcntl
import json
import os
import socket
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO

from counterfoil.blueprint.functions import FUNCTIONS
from counterfoil.blueprint.resources import OCR_QUEUE, QUEUES
from counterfoil.local import environment, recovery
from counterfoil.local.children import Child
from counterfoil.local.consumer import Consumer
from counterfoil.local.environment import LOOPBACK
from counterfoil.local.invocation import invoke
from counterfoil.local.provision import provision
from counterfoil.monitoring import logger
from counterfoil.settings import environment_for
from counterfoil.store.clients import Clients
from counterfoil.store.store import Store, open_store

SWEEP_SECONDS = 2
WORKER_THREADS = 6
SCHEDULED_EVENT = {"source": "aws.events", "detail-type": "Scheduled Event", "detail": {}}


class StackError(Exception):
    """The stack cannot start, for a reason that its user can mend."""


def listen(port: int) -> socket.socket:
    try:
        listener = socket.create_server((LOOPBACK, port))
    except OSError as error:
        raise StackError(
            f"Port {port} cannot be used: {os.strerror(error.errno or 0)}. Choose another with --port."
        ) from None
    # asyncio sets this only on sockets that it made. Without it, each reply's body waits 40 ms for an ACK.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


@contextmanager
def emulated_aws(data: Path) -> Iterator[Store]:
    """Points this process at an emulator that keeps its data in a folder."""
    with ExitStack() as running:
        running.enter_context(_only_user_of(data))
        with _emulator_socket(data) as listener:
            endpoint = f"http://{LOOPBACK}:{listener.getsockname()[1]}"
            environment.leave_real_aws(endpoint)
            arguments = [str(data), str(listener.fileno())]
            emulator = Child(
                "counterfoil.local.emulator", arguments, data / "emulator.log", [listener.fileno()]
            )
            running.callback(emulator.stop)
            _wait_for(emulator, listener.getsockname()[1])
        os.environ.update(environment_for(**provision(Clients())))
        open_store.cache_clear()
        yield open_store()


@contextmanager
def background_functions(store: Store, data: Path) -> Iterator[None]:
    """Serves the queues and the schedule. Reading has its own process, so that it never slows a request."""
    stopping, idle_mark = threading.Event(), data / "idle"
    reader: Child | None = None

    def keep_reading() -> None:
        nonlocal reader
        if reader is None or reader.has_ended:
            recovery.recover(store, idle_mark)
            reader = Child("counterfoil.local.consumer", [], data / "functions.log")
        else:
            recovery.mark_if_idle(store, idle_mark)

    def run_schedule() -> None:
        for function in FUNCTIONS.values():
            if function.scheduled:
                invoke(function.name, SCHEDULED_EVENT)

    keep_reading()
    consumers = [Consumer(store, queue) for queue in QUEUES if queue is not OCR_QUEUE]
    threads = [
        threading.Thread(target=one.run, args=[stopping], daemon=True) for one in consumers * WORKER_THREADS
    ]
    threads += [
        threading.Thread(target=_repeat, args=[one, stopping], daemon=True)
        for one in (keep_reading, run_schedule)
    ]
    for thread in threads:
        thread.start()
    try:
        yield
    finally:
        stopping.set()
        give_up_at = time.monotonic() + 4
        for thread in reversed(threads):
            thread.join(max(0, give_up_at - time.monotonic()))
        if reader:
            reader.stop()


def describe(store: Store, data: Path, api_url: str) -> None:
    """Writes `stack.json`, which tells other programs how to reach the stack."""
    facts = {
        "api_url": api_url,
        "aws_endpoint": os.environ["AWS_ENDPOINT_URL"],
        "region": environment.REGION,
        "access_key_id": environment.ACCESS_KEY_ID,
        "secret_access_key": environment.SECRET_ACCESS_KEY,
        "table": store.settings.table,
        "inbox_bucket": store.settings.inbox_bucket,
        "files_bucket": store.settings.files_bucket,
    }
    draft = data / "stack.json.new"
    draft.write_text(json.dumps(facts, indent=2) + "\n")
    draft.replace(data / "stack.json")


def _repeat(task: Callable[[], None], stopping: threading.Event) -> None:
    while not stopping.wait(SWEEP_SECONDS):
        try:
            task()
        except Exception:
            logger.exception("a background task failed")


@contextmanager
def _only_user_of(data: Path) -> Iterator[IO[str]]:
    try:
        data.mkdir(mode=0o700, parents=True, exist_ok=True)
        lock = (data / "lock").open("w")
    except OSError as error:
        raise StackError(f"{data} cannot be used for data: {error.strerror}.") from None
    with lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise StackError(
                f"Another stack is using {data}. Stop it, or choose another folder with --data."
            ) from None
        yield lock


def _emulator_socket(data: Path) -> socket.socket:
    """The port of the last run if it is free, so that links and scripts go on working."""
    described = data / "stack.json"
    try:
        return listen(int(json.loads(described.read_text())["aws_endpoint"].rpartition(":")[2]))
    except (OSError, ValueError, KeyError, StackError):
        return listen(0)
    finally:
        described.unlink(missing_ok=True)


def _wait_for(emulator: Child, port: int) -> None:
    """Replaying a large journal takes a while, so this waits for as long as the emulator lives."""
    with socket.create_connection((LOOPBACK, port), timeout=0.2) as connection:
        connection.sendall(f"GET /_ministack/health HTTP/1.0\r\nHost: {LOOPBACK}\r\n\r\n".encode())
        while not emulator.has_ended:
            with suppress(TimeoutError):
                connection.recv(1)
                return
    last_line = emulator.log.read_text(errors="replace").strip().rpartition("\n")[2]
    raise StackError(f"The AWS emulator did not start: {last_line}\nSee {emulator.log}.")
