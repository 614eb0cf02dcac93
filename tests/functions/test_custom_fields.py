"""A field that a tenant defines is found, corrected, learned, filtered on and exported like any other."""

import csv
import io
import json
from datetime import datetime

import openpyxl
import pytest

from tests.harness.papers import invoice_pdf
from tests.harness.people import data, refusal

CUSTOM = "/api/v1/custom-fields"
CENTRE = "custom_fields.cost_centre"


def define(caller, name="cost_centre", kind="reference", **more):
    return data(caller.post(CUSTOM, json={"name": name, "kind": kind, **more}), 201)


def paper(serial, *lines):
    return invoice_pdf(f"INV-{serial}", more={450 - 15 * n: {50: text} for n, text in enumerate(lines)})


def set_flat(caller, document, fields):
    return caller.post(f"/documents/{document['id']}/fields", json={"structured_fields": fields})


def numbers(caller, *filters, **query):
    return [row["summary"]["invoice_number"] for row in caller.documents(custom_field=filters, **query)]


def bulk(service, caller, **wanted):
    export = data(caller.post("/api/v1/exports", json=wanted), 202)
    service.work()
    [key] = [key for key in service.object_keys() if export["id"] in key]
    return service.aws("s3").get_object(Bucket="counterfoil-files", Key=key)["Body"].read()


def rows(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def test_it_is_found_with_evidence_for_its_own_tenant_only(admin):
    define(admin, labels=["Kostenstelle", "Cost centre"])
    document = admin.read(paper(1, "Cost centre: CC-4410"))
    assert (document["custom_fields"], document["needs_review"]) == ({"cost_centre": "CC-4410"}, False)
    assert document["evidence"][CENTRE]["text"] == "CC-4410"
    assert document["confidence_scores"]["custom_fields"]["cost_centre"] >= 0.9
    assert admin.get(f"/documents/{document['id']}").json()["structured_fields"]["cost_centre"] == "CC-4410"
    assert admin.new_tenant().read(paper(1, "Cost centre: CC-4410"))["custom_fields"] == {}


def test_a_required_one_holds_a_document_that_lacks_it_or_doubts_it_even_from_automatic_approval(admin):
    define(admin, required=True)
    data(admin.put(f"/api/v1/collections/{admin.default_collection_id}", json={"auto_approve": True}))
    assert admin.read(paper(1, "Cost centre: 12"))["review_status"] == "approved"
    missing, doubted = admin.read(paper(2)), admin.read(paper(3, "Cost centre: 12", "Cost centre: 13"))
    assert (missing["review_status"], missing["review_reasons"]) == (
        "pending",
        ["The cost centre is missing."],
    )
    assert (doubted["review_status"], doubted["review_reasons"]) == (
        "pending",
        ["The cost centre is not certain."],
    )
    assert CENTRE in missing["doubtful_fields"] and CENTRE in doubted["doubtful_fields"]
    assert admin.correct(missing, {CENTRE: "7"})["needs_review"] is False
    assert admin.correct(doubted, {CENTRE: "12"})["needs_review"] is False


def test_it_is_corrected_by_its_kind_on_every_route_and_can_be_undone(admin):
    define(admin, "Read on", "date"), define(admin, "levy", "amount"), define(admin)
    document = admin.read(paper(1, "Cost centre: CC-4410", "Surcharge 1,250.5"))
    url = f"/api/v1/documents/{document['id']}"
    for fields in (
        {"custom_fields.Read on": "soon"},
        {"custom_fields.levy": "a lot"},
        {"custom_fields.other": "x"},
    ):
        refused = admin.patch(f"{url}/fields", json={"version": 1, "fields": fields})
        assert refusal(refused) == (400, "INVALID_REQUEST") and next(iter(fields)) in refused.text

    page_id = admin.get(f"/documents/{document['id']}").json()["pages"][0]["page_id"]
    ids = {
        one["text"]: one["id"]
        for one in admin.get(f"/documents/{document['id']}/pages/{page_id}").json()["tokens"]
    }
    admin.correct(document, {"custom_fields.levy": {"token_ids": [ids["1,250.5"]]}})
    assert set_flat(admin, document, {"Read on": "14 March 2026"}).is_success
    corrections = [{"token_id": ids["CC-4410"], "corrected_text": "CC-4470"}]
    assert admin.post(f"/documents/{document['id']}/validate", json={"corrections": corrections}).is_success
    wanted = {"cost_centre": "CC-4470", "levy": "1250.50", "Read on": "2026-03-14"}
    assert admin.document(document["id"])["custom_fields"] == wanted
    assert data(admin.get(f"{url}/versions"))[1]["changes"] == [
        {"path": "custom_fields.levy", "old": None, "new": "1250.50"}
    ]
    assert admin.post(f"/api/verification/image/{document['id']}/undo").is_success
    assert admin.document(document["id"])["custom_fields"] == wanted | {"cost_centre": "CC-4410"}


def test_a_correction_is_learned_and_the_log_names_no_field(service, admin):
    field = define(admin, required=True)
    admin.decide(admin.correct(admin.read(paper(1, "Charge to: K/11")), {CENTRE: "K/11"}))
    second = admin.read(paper(2, "Charge to: K/22"))
    assert (second["custom_fields"], second["needs_review"]) == ({"cost_centre": "K/22"}, True)
    admin.decide(second)
    third = admin.read(paper(3, "Charge to: K/33"))
    assert (third["custom_fields"], third["needs_review"]) == ({"cost_centre": "K/33"}, False)

    data(admin.put(f"{CUSTOM}/{field['id']}", json={"labels": ["Kostenstelle"]}))
    data(admin.delete(f"{CUSTOM}/{field['id']}"))
    assert admin.decide(third)["custom_fields"] == {"cost_centre": "K/33"}
    assert admin.read(paper(4, "Charge to: K/44"))["custom_fields"] == {}
    events = service.events()
    actions = [event["action"] for event in events if event["target_id"] == field["id"]]
    assert actions == ["custom_field.created", "custom_field.updated", "custom_field.deleted"]
    assert [word for word in ("cost_centre", "Kostenstelle", "K/11") if word in json.dumps(events)] == []


def test_reading_again_finds_a_new_field_and_keeps_what_was_typed_or_cleared(admin):
    define(admin), define(admin, "meter")
    document = admin.read(paper(1, "Cost centre: 12", "Meter: M-1", "Site: S-9"))
    admin.correct(document, {CENTRE: "13", "custom_fields.meter": None})
    set_flat(admin, document, {"project": "Roof"})
    define(admin, "site")
    data(admin.post(f"/api/v1/documents/{document['id']}/retry"))
    assert admin.when_read(document["id"])["custom_fields"] == {
        "cost_centre": "13",
        "project": "Roof",
        "site": "S-9",
    }


def test_lists_are_filtered_by_value_and_by_range_within_the_callers_rights(admin):
    define(admin), define(admin, "levy", "amount"), define(admin, "Read on", "date")
    first = admin.read(paper(1, "Cost centre: CC-12", "Levy: 9.00", "Read on: 3 March 2025"))
    shared = admin.new_collection()
    admin.read(paper(2, "Cost centre: CC-12", "Levy: 100.00"), collection_id=shared)
    set_flat(admin, admin.read(paper(3, "Cost centre: CC-120")), {"project": "Café"})
    assert numbers(admin, "Cost Centre:cc 12") == ["INV-2", "INV-1"]
    assert numbers(admin, "levy:9") == numbers(admin, "levy:..99.99") == ["INV-1"]
    assert numbers(admin, "cost_centre:CC-12", "levy:10..100") == ["INV-2"]
    assert numbers(admin, "Read on:2025-03-01..2025-03-31") == ["INV-1"]
    assert numbers(admin, "project:cafe") == ["INV-3"]
    assert numbers(admin, "cost_centre:CC-12", q="INV-2") == ["INV-2"]
    assert numbers(admin, "cost_centre:CC-12", status="approved") == numbers(admin, "unknown:1") == []
    for asked in ("cost_centre", "levy:lots", "levy:9..1", "Read on:3/3/2025", "levy:.."):
        assert refusal(admin.get("/api/v1/documents", params={"custom_field": asked})) == (
            400,
            "INVALID_REQUEST",
        )

    viewer = admin.new_user("viewer")
    admin.grant(shared, viewer, "viewer")
    assert numbers(viewer, "cost_centre:CC-12") == ["INV-2"]
    admin.correct(first, {CENTRE: None})
    assert numbers(admin, "cost_centre:CC-12") == ["INV-2"]


def test_every_export_carries_it_and_a_bulk_one_goes_by_the_approved_value(service, admin):
    define(admin), define(admin, "levy", "amount"), define(admin, "Read on", "date")
    document = admin.read(paper(1, "Cost centre: CC-12", "Levy: 9.5", "Read on: 3 March 2025"))
    set_flat(admin, document, {"project": "Roof"})
    admin.correct(admin.decide(document), {CENTRE: "CC-13"})
    admin.decide(admin.correct(admin.read(paper(2)), {CENTRE: "=1+1"}))

    def exported(format):
        return admin.get(f"/api/v1/documents/{document['id']}/export?format={format}&profile=en16931")

    [row] = rows(exported("csv").content)
    assert dict(list(row.items())[-4:]) == {
        "other_fields": '{"project": "Roof"}',
        "custom_cost_centre": "CC-12",
        "custom_levy": "9.50",
        "custom_Read on": "2025-03-03",
    }
    assert exported("json").json()["structured_fields"]["levy"] == "9.50"
    assert all("Cost centre: CC-12" in exported(format).text for format in ("ubl", "facturx"))
    assert [(one["custom_cost_centre"], one["custom_levy"]) for one in rows(bulk(service, admin))] == [
        ("'=1+1", ""),
        ("CC-12", "9.50"),
    ]
    book = openpyxl.load_workbook(
        io.BytesIO(bulk(service, admin, format="xlsx", custom_field=["cost_centre:CC-12"]))
    )
    assert [cells[-3:] for cells in book["Documents"].values][1:] == [("CC-12", 9.5, datetime(2025, 3, 3))]  # noqa: DTZ001
    assert rows(bulk(service, admin, custom_field=["cost_centre:CC-13"])) == []


def test_untyped_text_is_kept_as_it_is_and_is_flagged_once_its_name_gets_another_kind(admin):
    document = admin.read()
    untyped = {"levy": "about ten", "Ref. [old]": "7"}
    assert set_flat(admin, document, untyped).is_success
    after = admin.document(document["id"])
    assert (after["custom_fields"], after["confidence_scores"]) == (untyped, document["confidence_scores"])

    define(admin, "levy", "amount", required=True)
    assert set_flat(admin, document, untyped | {"buyer": "Ann"}).is_success
    after = admin.document(document["id"])
    assert (after["custom_fields"], after["review_reasons"]) == (untyped, ["The levy is not a number."])
    mended = admin.correct(after, {"custom_fields.levy": 10, "custom_fields.Ref. [old]": None})
    assert (mended["custom_fields"], mended["needs_review"]) == ({"levy": "10.00"}, False)


def test_a_custom_value_is_covered_by_the_digest(admin):
    document = admin.read()
    for project in ("Roof", "Cellar", "Roof"):
        set_flat(admin, document, {"project": project})
    read, roof, cellar, again = (
        one["data_sha256"] for one in data(admin.get(f"/api/v1/documents/{document['id']}/versions"))
    )
    assert len({read, roof, cellar}) == 3 and again == roof


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ({"name": "Cost Centre"}, "too like the custom field cost_centre"),
        ({"name": "Due date"}, "too like the invoice's own field due_date"),
        ({"name": "a.b"}, "name"),
        ({"name": " "}, "name"),
        ({"name": "a", "kind": "colour"}, "kind"),
        ({"name": "a", "labels": ["#"]}, "must hold a letter"),
        ({"name": "a", "requierd": True}, "requierd"),
    ],
)
def test_a_bad_definition_is_refused_with_its_cause(admin, body, cause):
    define(admin)
    reply = admin.post(CUSTOM, json=body)
    assert refusal(reply) == (400, "INVALID_REQUEST") and cause in reply.text
    assert len(data(admin.get(CUSTOM))) == 1


def test_the_most_fields_can_all_be_corrected_at_once_and_no_more_defined(admin):
    paths = [f"custom_fields.{define(admin, f'f{n}')['name']}" for n in range(30)]
    assert refusal(admin.post(CUSTOM, json={"name": "more"})) == (400, "INVALID_REQUEST")
    assert len(admin.correct(admin.read(), dict.fromkeys(paths, "x" * 2000))["custom_fields"]) == 30
    assert numbers(admin, "f29:" + "x" * 2000) == ["INV-1001"]
    [group] = [group for group in data(admin.get("/api/v1/fields")) if group["key"] == "custom_fields"]
    assert [field["path"] for field in group["fields"]] == paths
