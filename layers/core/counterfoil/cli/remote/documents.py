"""`counterfoil list` and `show`."""

from enum import StrEnum
from typing import Annotated

import typer

from counterfoil.cli.remote.options import (
    ByField,
    DateFrom,
    DateTo,
    InCollection,
    Json,
    Timeout,
    custom_values,
)


class Stage(StrEnum):
    READING = "reading"
    FAILED = "failed"
    HELD = "held"
    CLEAR = "clear"
    APPROVED = "approved"
    REJECTED = "rejected"


def list_documents(
    search: Annotated[
        list[str] | None,
        typer.Argument(metavar="[WORD]...", help="Beginnings of words in the seller's name or the number."),
    ] = None,
    status: Annotated[Stage | None, typer.Option("--status", "-s", case_sensitive=False)] = None,
    collection: InCollection = None,
    date_from: DateFrom = None,
    date_to: DateTo = None,
    field: ByField = None,
    limit: Annotated[int, typer.Option("--limit", "-n", min=1, help="How many to show.")] = 20,
    everything: Annotated[bool, typer.Option("--all", help="Show every match.")] = False,
    json: Json = False,
) -> None:
    """List a deployment's documents, newest first."""
    from counterfoil.cli.remote import views
    from counterfoil.cli.remote.outcome import collection_id, connected, emit, note

    custom = custom_values(field)
    with connected(json) as client:
        found = list(
            client.documents(
                stage=status,
                collection_id=collection_id(client, collection),
                search=" ".join(search) if search else None,
                date_from=date_from,
                date_to=date_to,
                custom_fields=custom,
                limit=None if everything else limit + 1,
            )
        )
    shown = found if everything else found[:limit]
    if json:
        emit([one.raw for one in shown])
    elif shown:
        views.print_list(shown)
    elif search or status or collection or date_from or date_to or custom:
        note("No document matches.")
    else:
        note("There are no documents yet. Send some with `counterfoil upload`.")
    if len(shown) < len(found):
        note(f"There are more than these {limit}. Use --limit or --all.")


def show(
    document_id: Annotated[str, typer.Argument(metavar="ID", help="From `list` or `upload`.")],
    wait: Annotated[bool, typer.Option("--wait", "-w", help="First wait until it has been read.")] = False,
    timeout: Timeout = None,
    json: Json = False,
) -> None:
    """Show a document's fields, and why it is held."""
    from counterfoil.cli.remote import views
    from counterfoil.cli.remote.outcome import connected, emit

    with connected(json) as client:
        waits = wait or timeout is not None
        document = client.wait(document_id, timeout=timeout) if waits else client.document(document_id)
    if json:
        emit(document.raw)
    else:
        views.print_document(document)
