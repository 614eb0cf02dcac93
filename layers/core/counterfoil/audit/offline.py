"""Verifies an exported log with nothing but the public key."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey
from pydantic import ValidationError

from counterfoil.audit.checkpoints import Checkpoint
from counterfoil.audit.entries import SEAL
from counterfoil.audit.walk import BreakKind, Walk

AGREES = "It agrees with the given checkpoint"


@dataclass(frozen=True)
class OfflineResult:
    walk: Walk
    first_at: str = ""
    remark: str = ""
    first_link: str = ""


def verify_parts(
    parts: Iterable[Iterable[bytes]], key: Ed25519PublicKey, kept: Checkpoint | None = None
) -> list[OfflineResult]:
    """Each part must be intact in itself, and follow from the one before."""
    verdicts = [verify_export(lines, key, kept) for lines in parts]
    for earlier, later in pairwise(verdict for verdict in verdicts if verdict.walk.checked):
        expected, first = (earlier.walk.sequence or 0) + 1, later.walk.first or 0
        if first != expected:
            kind: BreakKind = "missing" if first > expected else "out_of_order"
            later.walk.note(expected, kind, f"the next part should begin with it, but begins with {first}")
        elif later.first_link != earlier.walk.hash:
            later.walk.note(first, "relinked", "it does not follow from the part before")
    return verdicts


def verify_export(
    lines: Iterable[bytes], key: Ed25519PublicKey, kept: Checkpoint | None = None
) -> OfflineResult:
    """`kept` is a checkpoint that the verifier got earlier, and so need not take on the exporter's word."""
    walk, first_at, first_link, seal = Walk(anchors={kept.count: kept.hash} if kept else {}), "", "", None
    for line in lines:
        if (line := line.strip()) and (entry := walk.step(line)):
            if not first_at:
                first_at, first_link = entry["created_at"], entry["prev_hash"]
            if seal is not None:
                walk.note(entry["sequence"], "unsigned", "it comes after the export's signature")
            seal = entry.get(SEAL)
    signed = _checked(walk, seal, key)
    remark = _against(walk, kept, signed, first_link, key) if kept else ""
    return OfflineResult(walk, first_at, remark, first_link)


def _checked(walk: Walk, seal: object, key: Ed25519PublicKey) -> Checkpoint | None:
    last = walk.sequence or 0
    if seal is None:
        walk.note(
            last + 1,
            "truncated",
            "the file ends before it, with no signature: it was cut short, or not signed",
        )
        return None
    try:
        signed = Checkpoint.model_validate(seal)
    except ValidationError:
        signed = None
    if (
        signed is None
        or not signed.is_signed_by(key)
        or (signed.kind, signed.tenant_id) != ("export", walk.tenant_id)
    ):
        walk.note(last, "unsigned", "its signature was not made for this log with this key")
        return None
    if signed.first != walk.first:
        walk.note(
            signed.first or 1,
            "missing",
            f"the export began with it, but the file begins with entry {walk.first}",
        )
    walk.must_reach(signed.count, "its signature")
    walk.vouch(last, walk.hash, signed.hash)
    return signed


def _against(
    walk: Walk, kept: Checkpoint, signed: Checkpoint | None, first_link: str, key: Ed25519PublicKey
) -> str:
    first, last = walk.first or 1, walk.sequence or 0
    if not kept.is_signed_by(key) or kept.tenant_id != walk.tenant_id:
        walk.note(kept.count, "unsigned", "the given checkpoint was not made for this log with this key")
    elif kept.count > last:
        is_in_range = not signed or (
            kept.signed_at <= signed.signed_at and kept.last_at <= (signed.until or "")
        )
        if not is_in_range:
            return f"The given checkpoint is of entry {kept.count}, after this export, so it adds nothing."
        walk.must_reach(kept.count, "the given checkpoint")
    elif kept.count < first - 1:
        return f"The given checkpoint is of entry {kept.count}, before this export, so it adds nothing."
    elif kept.count == first - 1:
        walk.vouch(kept.count, first_link, kept.hash)
    return f"{AGREES}, of entry {kept.count}."
