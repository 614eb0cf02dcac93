"""`counterfoil license`: the operator's key pair, and the licence keys that it signs."""

from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Annotated

import typer

from counterfoil.cli.exits import fail

app = typer.Typer(help="Make a signing key pair, and sign licence keys for tenants.", no_args_is_help=True)

PRIVATE_KEY = "license-private.pem"
PUBLIC_KEY = "license-public.pem"

Limit = Annotated[int | None, typer.Option(min=0, show_default="no limit")]


@app.command()
def keygen(folder: Annotated[Path, typer.Argument(file_okay=False)] = Path()) -> None:
    """Write a new key pair. The service gets only the public key."""
    from cryptography.hazmat.primitives.asymmetric import rsa
    from cryptography.hazmat.primitives.serialization import (
        Encoding,
        NoEncryption,
        PrivateFormat,
        PublicFormat,
    )

    private, public = folder / PRIVATE_KEY, folder / PUBLIC_KEY
    if private.exists():
        fail(f"{private} exists. Replacing it would void every licence key that it signed.")
    key = rsa.generate_private_key(public_exponent=65537, key_size=3072)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        private.touch(mode=0o600)
        private.write_bytes(key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption()))
        public.write_bytes(key.public_key().public_bytes(Encoding.PEM, PublicFormat.SubjectPublicKeyInfo))
    except OSError as error:
        fail(f"{error.filename} cannot be written: {error.strerror}.")
    typer.echo(f"Wrote {private}. Keep it secret.\nWrote {public}. Give it to the service:")
    typer.echo(f'  export COUNTERFOIL_LICENSE_PUBLIC_KEY="$(cat {public})"')


@app.command()
def sign(
    tenant: Annotated[str, typer.Option(help="The tenant's slug or id.")],
    plan: Annotated[str, typer.Option(help="The name that the tenant sees.")] = "Pro",
    days: Annotated[int | None, typer.Option(min=1, max=36500, show_default="no expiry")] = None,
    max_users: Limit = None,
    max_tenants: Limit = None,
    max_pages_per_month: Limit = None,
    max_retention_days: Limit = None,
    private_key: Annotated[Path, typer.Option(exists=True, dir_okay=False)] = Path(PRIVATE_KEY),
) -> None:
    """Print a licence key, for the tenant's admin to send to PUT /v1/admin/license."""
    from jwt import PyJWTError

    from counterfoil.domain.access import plans
    from counterfoil.domain.names import fold

    terms = plans.Plan(
        tenant=fold(tenant),
        plan=plan,
        exp=int((datetime.now(UTC) + timedelta(days=days)).timestamp()) if days else None,
        max_users=max_users,
        max_tenants=max_tenants,
        max_pages_per_month=max_pages_per_month,
        max_retention_days=max_retention_days,
    )
    try:
        typer.echo(plans.sign(terms, private_key.read_text(encoding="utf-8-sig")))
    except (PyJWTError, ValueError, AttributeError):
        fail(f"{private_key} is not an RSA private key in PEM form. `counterfoil license keygen` makes one.")
