"""A checkpoint is a signed statement of where a chain stood. It shows a cut tail or a rewrite."""

import base64
from typing import Any, Literal

from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey
from pydantic import BaseModel, ConfigDict, Field

from counterfoil.domain.audit.canonical import canonical

Kind = Literal["head", "month", "pruned", "export"]


class Checkpoint(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)

    kind: Kind
    tenant_id: str
    count: int = Field(description="The sequence number of the last entry that it covers.")
    hash: str = Field(description="That entry's hash.")
    last_at: str = Field(description="That entry's `created_at`.")
    signed_at: str
    first: int | None = Field(None, description="In an export: the sequence number of its first entry.")
    until: str | None = Field(
        None, description="In an export, or for a month: the end of the time asked for."
    )
    signature: str = Field(
        "", description="Ed25519, in base64, over the canonical form of the other members."
    )

    def signed(self, key: Ed25519PrivateKey) -> "Checkpoint":
        return self.model_copy(update={"signature": base64.b64encode(key.sign(self._statement())).decode()})

    def is_signed_by(self, key: Ed25519PublicKey) -> bool:
        try:
            key.verify(base64.b64decode(self.signature, validate=True), self._statement())
        except (InvalidSignature, ValueError):
            return False
        return True

    def _statement(self) -> bytes:
        return canonical(self.model_dump(exclude={"signature"})).encode()


def as_pem(key: Ed25519PublicKey) -> bytes:
    return key.public_bytes(serialization.Encoding.PEM, serialization.PublicFormat.SubjectPublicKeyInfo)


def from_pem(pem: bytes) -> Ed25519PublicKey:
    try:
        key: Any = serialization.load_pem_public_key(pem)
    except (ValueError, UnsupportedAlgorithm):
        key = None
    if not isinstance(key, Ed25519PublicKey):
        raise ValueError("it is not an Ed25519 public key in PEM form")
    return key
