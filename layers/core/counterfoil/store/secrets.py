"""The secrets that the deployment makes."""

import hashlib
import hmac
from typing import Literal

from aws_lambda_powertools.utilities.parameters import GetParameterError, SecretsProvider
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from counterfoil.domain.access.tenant import TenantScope
from counterfoil.settings import Settings
from counterfoil.store.clients import Clients

CACHE_SECONDS = 300


class Secrets:
    def __init__(self, clients: Clients, settings: Settings) -> None:
        self._provider = SecretsProvider(boto3_client=clients.secrets)
        self._settings = settings

    def key_for(self, purpose: Literal["tokens", "csrf", "replies"]) -> bytes:
        """A 256-bit key. Each purpose has its own, so what one signs is worthless to another."""
        return hmac.digest(
            self._get(self._settings.signing_secret).encode(), purpose.encode(), hashlib.sha256
        )

    def tenant_key(self, scope: TenantScope, purpose: Literal["metadata", "webhooks"]) -> bytes:
        """For what is stored for good. It has a secret of its own, so that the other can be changed."""
        return hmac.digest(
            self._get(self._settings.encryption_secret).encode(),
            f"{purpose} {scope.tenant_id}".encode(),
            "sha256",
        )

    def signer(self) -> Ed25519PrivateKey:
        """Signs checkpoints. Only the audit and notary functions may read its secret."""
        return Ed25519PrivateKey.from_private_bytes(
            hashlib.sha256(self._get(self._settings.notary_secret).encode()).digest()
        )

    def setup_token(self) -> str | None:
        return self._get(self._settings.setup_secret) if self._settings.setup_secret else None

    def _get(self, name: str) -> str:
        try:
            return str(self._provider.get(name, max_age=CACHE_SECONDS))
        except GetParameterError as error:
            # Callers tell an outage from a fault by boto's own errors, which Powertools wraps.
            raise (error.__context__ or error) from None
