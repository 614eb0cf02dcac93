"""Verification, checkpoints, export, retention, and a document's proof."""

from tempfile import SpooledTemporaryFile
from typing import Annotated, Literal

from fastapi import Query, Response
from pydantic import BaseModel, Field

from counterfoil.audit.checkpoints import Checkpoint, as_pem
from counterfoil.audit.walk import Break
from counterfoil.domain.access.actor import Actor
from counterfoil.domain.access.user import Role
from counterfoil.domain.clock import Deadline
from counterfoil.domain.errors import invalid
from counterfoil.domain.limits import MAX_INLINE_BYTES
from counterfoil.services.audit import exporting, proof, retention, sealing, signing, verifying
from counterfoil.store.store import Store
from counterfoil.web.downloads import answers_with, large_file_reply
from counterfoil.web.envelope import Reply
from counterfoil.web.fields import ANY_CASE, Id, Moment
from counterfoil.web.policy import ADMIN, PUBLIC, READS_DOCUMENTS, Policy
from counterfoil.web.routing import Caller, TheStore, router

from .shapes import REQUEST_SECONDS, EndMoment, EntryView, TimeRange, TimeSpan

routes = router("Audit log")

MEDIA_TYPES = {"csv": "text/csv; charset=utf-8", "jsonl": "application/x-ndjson"}


class Verification(BaseModel):
    status: Literal["ok", "tampered", "partial"] = Field(
        description="`partial` if it stopped short of your `limit`."
    )
    checked: int
    broken: int
    result: str
    breaks: list[Break] = Field(description="The first twenty, in order.")
    complete: bool
    next_start_date: str | None = Field(description="Send it as `start_date` to go on.")
    signed_count: int = Field(description="How many entries the last checkpoint covers.")


class Month(BaseModel):
    year: int = Field(ge=1970, le=9000)
    month: int = Field(ge=1, le=12)


class Retention(BaseModel):
    log_retention_days: int = Field(description="30, 90 or 365. 0 keeps everything.", examples=[90])


class RetentionSet(Retention):
    status: str = "ok"


class ProofView(BaseModel):
    verified: bool
    checks: dict[str, bool]
    file_sha256: str
    approved_version: int
    data_sha256: str
    approval: EntryView | None
    exports: list[EntryView]
    checkpoint: Checkpoint


def _verification(
    store: Store, actor: Actor, span: TimeRange, asked: int | None, default: int, deep: bool
) -> Verification:
    deadline = Deadline(REQUEST_SECONDS)
    sealing.seal_waiting(store, actor.scope, Deadline(signing.CATCH_UP_SECONDS))
    report = verifying.verify(store, actor.scope, span.start, span.end, asked or default, deadline, deep=deep)
    walk, rest = report.walk, report.next_start
    intact = (
        f"The first {walk.checked} entries are intact. Those from {rest} on were not checked."
        if rest
        else "Chain is intact."
    )
    return Verification(
        status="tampered" if walk.broken else "partial" if rest and walk.checked != asked else "ok",
        checked=walk.checked,
        broken=walk.broken,
        result=f"Chain is broken. {walk.breaks[0]}" if walk.broken else intact,
        breaks=walk.breaks,
        complete=rest is None,
        next_start_date=rest,
        signed_count=report.signed_count,
    )


@routes.get("/v1/verify")
@Policy(flag="verify_integrity", key="logs:read")
def verify_chain(
    store: TheStore,
    actor: Caller,
    span: TimeSpan,
    limit: Annotated[int | None, Query(ge=1, le=100_000)] = None,
) -> Verification:
    """Checks each hash and link, oldest first, and holds the chain against its checkpoints. `limit` is 10,000."""
    return _verification(store, actor, span, limit, 10_000, deep=False)


@routes.get("/v1/verify/deep")
@Policy(role=Role.ADMIN, key="logs:read")
def verify_chain_deeply(
    store: TheStore,
    actor: Caller,
    span: TimeSpan,
    limit: Annotated[int | None, Query(ge=1, le=500_000)] = None,
) -> Verification:
    """Also decrypts each entry's metadata. `limit` is 100,000."""
    return _verification(store, actor, span, limit, 100_000, deep=True)


@routes.get("/v1/checkpoints/latest")
@Policy(key="logs:read")
def get_latest_checkpoint(store: TheStore, actor: Caller, response: Response) -> Checkpoint:
    """Signs the head. A broken chain gets its last good checkpoint, with `X-Chain-Status: tampered`."""
    checkpoint, is_intact = signing.latest(store, actor.scope, Deadline(REQUEST_SECONDS))
    response.headers["X-Chain-Status"] = "ok" if is_intact else "tampered"
    return checkpoint


@routes.get("/v1/checkpoints/public-key", **answers_with("application/x-pem-file"))
@PUBLIC
def get_public_key(store: TheStore) -> Response:
    return Response(as_pem(store.secrets.signer().public_key()), media_type="application/x-pem-file")


@routes.post("/v1/checkpoints", status_code=201)
@Policy(role=Role.ADMIN, creates=True)
def create_monthly_checkpoint(store: TheStore, actor: Caller, body: Month) -> Checkpoint:
    return signing.sign_month(store, actor, body.year, body.month, Deadline(REQUEST_SECONDS))


@routes.get("/v1/export", **answers_with(*MEDIA_TYPES.values()))
@Policy(flag="export_logs", key="logs:read")
def export_log(
    store: TheStore,
    actor: Caller,
    format: Annotated[exporting.Format, ANY_CASE, Query()],
    from_date: Annotated[Moment, Query()],
    to_date: Annotated[EndMoment, Query()],
    in_parts: Annotated[
        bool, Query(description="Give what fits in one file, and the next `from_date` in `X-Next-From-Date`.")
    ] = False,
) -> Response:
    """Oldest first. `counterfoil audit verify` checks the JSON Lines form offline."""
    span = TimeRange.of(from_date, to_date, "to_date")
    with SpooledTemporaryFile(MAX_INLINE_BYTES) as file:
        written = exporting.export(
            store, actor, format, span.start, span.end, file, Deadline(REQUEST_SECONDS), in_parts=in_parts
        )
        headers = {
            "X-Entry-Count": str(written.count),
            "X-Chain-Status": "ok" if written.is_intact else "tampered",
        }
        if written.next_start:
            headers["X-Next-From-Date"] = written.next_start
        return large_file_reply(store, actor, file, MEDIA_TYPES[format], f"verilog_export.{format}", headers)


@routes.put("/v1/admin/retention")
@ADMIN
def set_retention(store: TheStore, actor: Caller, body: Retention) -> RetentionSet:
    """Older entries are removed within minutes, and cannot be brought back."""
    if body.log_retention_days not in retention.CHOICES:
        raise invalid("log_retention_days", "must be 30, 90, 365, or 0 to keep everything")
    retention.choose(store, actor, body.log_retention_days)
    return RetentionSet(log_retention_days=body.log_retention_days)


@routes.get("/api/v1/documents/{document_id}/proof")
@READS_DOCUMENTS
def prove_document(
    store: TheStore,
    actor: Caller,
    document_id: Id,
    export_sha256: Annotated[
        str | None, Query(pattern="^[0-9a-fA-F]{64}$", description="Of an exported file.")
    ] = None,
) -> Reply[ProofView]:
    """Whether the stored file and data, and an export if you name one, are those that the signed log approves."""
    found = proof.prove(
        store, actor, document_id, export_sha256 and export_sha256.lower(), Deadline(REQUEST_SECONDS)
    )
    return Reply(data=ProofView.model_validate({**vars(found), "verified": all(found.checks.values())}))
