"""Has `counterfoil serve` write a small data folder, and packs it with what the API said of it.

    python -m tests.released.folder tests/released/<commit>.zip

Run it on a release, once. The file is never written again: later code must open it as it is.
"""

import json
import sys
import tempfile
import zipfile
from pathlib import Path

from counterfoil.local.banxico import standing_in
from tests.harness.live import LiveStack
from tests.harness.papers import OTHER_IBAN, invoice_pdf, joined
from tests.harness.people import data
from tests.storage.snapshot import answer_of
from tests.transfers.steps import FIELDS

WITHHOLDING = {525: {380: "Withholding", 490: "-15.00"}, 510: {380: "Amount due", 490: "105.00"}}
NOTHING_DUE = {525: {380: "Amount paid", 490: "120.00"}, 510: {380: "Amount due", 490: "0.00"}}
WHOLE_LOG = "/v1/export?format=jsonl&from_date=2020-01-01&to_date=2999-01-01"
EXPORT_FORMATS = ("csv", "json", "ubl", "facturx")


def docketed(serial):
    """Its number stands under a label that only a lesson can find."""
    more = {675: {360: "Docket:", 450: f"DK/{serial * 7}/Z"}}
    return invoice_pdf(f"Q-{serial}", "Quill and Ink Ltd", more=more)


def add_documents(admin):
    def with_fields(document, fields):
        assert admin.post(
            f"/documents/{document['id']}/fields", json={"structured_fields": fields}
        ).is_success
        return admin.document(document["id"])

    approved = admin.decide(admin.read(invoice_pdf("INV-1"), tags='{"desk": "north"}'))
    edited = admin.decide(
        admin.correct(admin.read(invoice_pdf("INV-2")), {"totals.charges": 0, "notes": "Café"})
    )
    whole = admin.read(joined(invoice_pdf("A-1"), invoice_pdf("A-2", net="7.00")))
    parts = data(admin.post(f"/api/v1/documents/{whole['id']}/split"), 201)
    own_fields = {"project": "Roof", "Ref. [old]": "7.50"}
    documents = {
        "approved": approved,
        "edited_after_approval": admin.correct(edited, {"invoice.purchase_order": "PO-7"}),
        "held": admin.read(invoice_pdf("INV-3", iban=OTHER_IBAN)),
        "rejected": admin.decide(admin.read(invoice_pdf("INV-4")), "rejected"),
        "with_own_fields": admin.decide(with_fields(admin.read(invoice_pdf("INV-5")), own_fields)),
        "withholding": admin.decide(admin.read(invoice_pdf("INV-6", more=WITHHOLDING))),
        "nothing_due": admin.decide(admin.read(invoice_pdf("INV-7", more=NOTHING_DUE))),
        "taught": admin.decide(admin.correct(admin.read(docketed(1)), {"invoice.invoice_number": "DK/7/Z"})),
        "split": whole,
        **{f"part_{n}": admin.when_read(part["document_id"]) for n, part in enumerate(parts, 1)},
    }
    return {name: document["id"] for name, document in documents.items()}


def reads(admin, ids, transfer_id):
    yield from (f"/api/v1/{name}" for name in ("documents", "files", "collections", "users", "lessons"))
    yield from ("/api/v1/documents?q=marlow", "/api/v1/documents/search/tags?key=desk&value=north")
    yield from ("/api/verification/queue", "/v1/validations", f"/v1/validations/{transfer_id}")
    for id in ids.values():
        one = f"/api/v1/documents/{id}"
        yield from (one, f"{one}/validation", f"{one}/versions", f"{one}/tags", f"/documents/{id}")
        yield from (f"{one}/versions/{n + 1}" for n in range(admin.document(id)["version"]))


def fill(stack):
    stack.set_up()
    admin = stack.admin
    key, revoked = admin.new_key(), admin.new_key()
    assert admin.delete(f"/v1/keys/{revoked.id}").is_success
    ids, other = add_documents(admin), admin.new_tenant()
    elsewhere = other.read()["id"]
    other.post(f"/documents/{elsewhere}/fields", json={"structured_fields": {"project": "Roof"}})
    transfer = admin.post("/v1/validate", json=FIELDS).json()["data"]
    assert transfer["attributes"]["status"] == "valid"
    approved = {name: id for name, id in ids.items() if admin.document(id)["approved_version"]}
    exports = {
        name: {one: admin.get(f"/api/v1/documents/{id}/export?format={one}").text for one in EXPORT_FORMATS}
        for name, id in approved.items()
    }
    return {
        "ids": ids,
        "transfer_id": transfer["id"],
        "other_tenant": {"slug": other.slug, "email": other.email, "document_id": elsewhere},
        "api_key": key.headers["x-api-key"],
        "revoked_key": revoked.headers["x-api-key"],
        "exports": exports,
        "proofs": {name: data(admin.get(f"/api/v1/documents/{id}/proof")) for name, id in approved.items()},
        "answers": {
            url: answer_of(admin.get(url).raise_for_status()) for url in reads(admin, ids, transfer["id"])
        },
        "audit_export": admin.get(WHOLE_LOG).raise_for_status().text,
        "checkpoint": admin.get("/v1/checkpoints/latest").json(),
        "public_key": admin.get("/v1/checkpoints/public-key").text,
    }


def main(target):
    with tempfile.TemporaryDirectory() as name, standing_in() as banxico:
        folder = Path(name)
        with LiveStack(folder, COUNTERFOIL_BANXICO_URL=banxico.url) as stack:
            facts = fill(stack)
        with zipfile.ZipFile(target, "x", zipfile.ZIP_LZMA) as out:
            out.writestr("facts.json", json.dumps(facts))
            for file in sorted(folder.rglob("*")):
                if file.is_file() and file.suffix != ".log":
                    out.write(file, "data" / file.relative_to(folder))


if __name__ == "__main__":
    main(sys.argv[1])
