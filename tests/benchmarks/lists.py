"""Store calls for the first page of each list, and a bulk export's memory, as a tenant grows to 10,000 documents.

python -m tests.benchmarks.lists
"""

import tracemalloc
from datetime import date, timedelta

from counterfoil.domain.documents.document import InvoiceSummary
from counterfoil.domain.record import new_id
from counterfoil.store.change import Change
from counterfoil.store.documents.records import Revision
from tests.harness.bench import Targets, service_on_ministack
from tests.harness.calls import recorded
from tests.harness.people import data

LISTS = (
    "/api/v1/documents",
    "/api/v1/documents?status=approved",
    "/api/v1/documents?order=doubt",
    "/api/v1/documents?collection_id={collection}",
    "/api/v1/documents?q=N-42",
    "/api/v1/documents?seller=rare",
    "/api/v1/documents?date_from=2020-01-01&date_to=2020-01-31",
    "/api/v1/documents/search/tags?key=invoice_number&value=N-42",
    "/api/v1/files",
    "/api/v1/collections",
    "/api/v1/collections/{collection}",
    "/api/verification/queue?status=verified",
    "/api/verification/queue/counts",
)
BROAD = ("/api/v1/documents?seller=marlow", "/api/v1/documents?validation_status=valid")
"""These match nearly everything, and count their matches."""


def multiply(service, model, numbers):
    """Copies of one approved document, written straight to the store: reading 10,000 files would take too long."""
    store, scope = service.store, service.scope()
    revision = store.documents.contents(scope, model["id"]).revision
    original = store.files.get(scope, model["file_id"])
    for n in numbers:
        fresh, change = {"rev": "", "created_at": original.created_at + timedelta(seconds=n)}, Change()
        file = original.model_copy(update={**fresh, "id": new_id()})
        summary = InvoiceSummary(
            seller="Rare" if n < 30 else "Marlow",
            invoice_number=f"N-{n}-X",
            invoice_date=f"{date(2020, 1, 1) + timedelta(n)}",
        )
        document = revision.document.model_copy(
            update={**fresh, "id": new_id(), "summary": summary, "tags": []}
        )
        document.set_automatic_tags({"invoice_number": f"N-{n}"})
        store.files.save(change, scope, file, None)
        store.documents.save(change, scope, document, None)
        store.documents.add_version(
            change,
            scope,
            Revision(
                document,
                revision.version.model_copy(update={"rev": ""}),
                revision.extraction,
                revision.markup,
            ),
        )
        store.commit_housekeeping(change)


def calls(service):
    counts = {}
    for url in (*LISTS, *BROAD):
        with recorded(service.patch) as made:
            service.robot.get(url.format(collection=service.admin.default_collection_id)).raise_for_status()
        counts[url] = sum(not name.startswith("secretsmanager") for name, *_ in made)
    return counts


def export_peak(service, format, expected):
    export = data(service.robot.post("/api/v1/exports", json={"format": format}), 202)
    tracemalloc.start()
    service.work()
    peak = tracemalloc.get_traced_memory()[1] / 2**20
    tracemalloc.stop()
    assert data(service.robot.get(f"/api/v1/exports/{export['id']}"))["done"] == expected
    return peak


def main():
    targets = Targets()
    with service_on_ministack() as service:
        model = service.admin.decide(service.admin.read())
        multiply(service, model, range(1, 100))
        few = calls(service)
        multiply(service, model, range(100, 1000))
        small = export_peak(service, "jsonl", 1000)
        multiply(service, model, range(1000, 10_000))
        many = calls(service)
        print("Store calls at 100 and at 10,000 documents, the credential's included")
        for url in (*LISTS, *BROAD):
            targets.report(f"{few[url]:>4} {many[url]:>4}  {url}", few[url] == many[url] or url in BROAD)
        large = export_peak(service, "jsonl", 10_000)
        # A small export never fills the 5 MB part that S3 wants, which is held twice while it is sent.
        targets.report(
            f"The worker's allocations peak at {small:.0f} MB for 1,000 documents and {large:.0f} MB for 10,000",
            large < small + 15,
        )
    targets.finish()


if __name__ == "__main__":
    main()
