"""What is read goes through the upgrade steps, and what is hashed does not."""

import json
import zlib
from decimal import Decimal

import pytest

from counterfoil.domain.approval.markup import Markup
from counterfoil.domain.approval.version import VersionData
from counterfoil.domain.documents.collection import Collection
from counterfoil.domain.documents.page import PageReading
from counterfoil.domain.invoice.extraction import Extraction
from counterfoil.domain.invoice.model import Invoice, Totals
from counterfoil.store import upgrades
from counterfoil.store.documents.attachments import data_digest, model_of, tree_of
from tests.harness.people import data
from tests.storage.test_released_formats import DATA_SETS, load


def version_data(**totals):
    return VersionData(extraction=Extraction(invoice=Invoice(totals=Totals(**totals))), markup=Markup())


def test_a_printed_0_and_an_unread_figure_are_stored_apart():
    tree = tree_of(version_data(total=Decimal("5.10"), amount_due=0))
    assert tree["extraction"]["invoice"] == {"totals": {"total": "5.10", "amount_due": "0"}}
    totals = model_of(tree, VersionData).extraction.invoice.totals
    assert (totals.amount_due, totals.prepaid) == (0, None)


def test_the_digest_is_of_the_text_that_the_manual_gives():
    # printf '%s' '{"custom_fields":{},"invoice":{"totals":{"total":"5.10"}}}' | sha256sum
    digest = "cf979e244c4bcfecce00ebf245ee278dceac8636808525e3edfa8bcdf0d4e9f2"
    assert data_digest(tree_of(version_data(total=Decimal("5.10")))) == digest


def test_format_1s_zeros_become_unread_unless_they_were_printed(new_service, later):
    facts = load(new_service, later, DATA_SETS[0])
    item = next(item for item in facts["items"] if item["sk"]["S"] == "version#000000001")
    tree = json.loads(zlib.decompress(item["attachment"]["B"]))
    assert data_digest(tree) == json.loads(item["body"]["S"])["data_sha256"]
    tree["extraction"]["confidence"]["totals.charges"] = 0.9
    tree["markup"]["custom_fields"] = {"project": "Roof"}
    extraction = model_of(tree, VersionData).extraction
    totals, line = extraction.invoice.totals, extraction.invoice.line_items[0]
    assert (totals.total, totals.charges, totals.prepaid, totals.withheld, line.discount) == (
        120,
        0,
        None,
        None,
        None,
    )
    assert (extraction.invoice.invoice.reverse_charge, extraction.custom_fields) == (
        None,
        {"project": "Roof"},
    )


def test_a_later_release_upgrades_items_attachments_and_pages_and_their_proofs_hold(
    service, admin, monkeypatch
):
    document = admin.decide(admin.read())
    later = upgrades.FORMAT + 1
    steps = {
        Collection: {later: lambda tree: tree.update(description="Upgraded")},
        VersionData: {later: lambda tree: tree["extraction"]["invoice"].update(notes="Upgraded")},
        PageReading: {later: lambda tree: tree.update(notices=["Upgraded"])},
    }
    monkeypatch.setattr(upgrades, "FORMAT", later)
    monkeypatch.setattr(upgrades, "STEPS", steps)
    assert data(admin.get("/api/v1/collections"))[0]["description"] == "Upgraded"
    assert admin.document(document["id"])["structured_data"]["notes"] == "Upgraded"
    assert service.store.pages.get(service.scope(), document["id"], 0).notices == ["Upgraded"]
    assert data(admin.get(f"/api/v1/documents/{document['id']}/proof"))["verified"] is True


def test_an_attachment_of_a_later_format_is_refused():
    with pytest.raises(upgrades.NewerFormatError):
        model_of(tree_of(version_data()) | {"format": upgrades.FORMAT + 1}, VersionData)


@pytest.mark.parametrize(
    "alter",
    [
        lambda extraction: extraction["invoice"]["totals"].update(total="1.00"),
        lambda extraction: extraction["invoice"]["totals"].update(withheld="1.00"),
        lambda extraction: extraction["custom_fields"].update(project="Roof"),
    ],
)
def test_a_proof_fails_once_the_stored_data_is_altered(service, admin, alter):
    document = admin.decide(admin.read())
    [item] = [item for item in service.items() if item["sk"]["S"] == "version#000000002"]
    tree = json.loads(zlib.decompress(item["attachment"]["B"]))
    alter(tree["extraction"])
    item["attachment"] = {"B": zlib.compress(json.dumps(tree).encode())}
    service.aws("dynamodb").put_item(TableName="counterfoil", Item=item)
    proof = data(admin.get(f"/api/v1/documents/{document['id']}/proof"))
    assert (proof["verified"], proof["checks"]["data_is_the_approved_one"]) == (False, False)
