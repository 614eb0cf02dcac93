"""From defining a field to finding documents by it, with replies as slow as a far region's."""

import csv
import io

from playwright.sync_api import expect

from tests.console.visit import HOSTILE
from tests.harness.papers import invoice_pdf

SLOW = {"offline": False, "latency": 300, "downloadThroughput": -1, "uploadThroughput": -1}


def test_a_field_is_defined_reviewed_filtered_on_and_exported(visit, page, boss):
    page.goto("/#/settings/fields")
    visit.button("Add a field").click()
    visit.answer(
        "Add", {"Name": "Cost centre", "Printed under": "Kostenstelle\n\nCost centre\n", "Required": True}
    )
    expect(visit.row("Cost centre")).to_contain_text("Kostenstelle, Cost centre")
    assert visit.faults() == []

    boss.decide(boss.read(invoice_pdf("INV-1", more={450: {50: "Kostenstelle: CC-12"}})))
    held = boss.read(invoice_pdf("INV-2"))
    boss.post(f"/documents/{held['id']}/fields", json={"structured_fields": {"Ref. [old]": HOSTILE}})
    visit.review(held)
    network = visit.context.new_cdp_session(page)
    network.send("Network.enable")
    network.send("Network.emulateNetworkConditions", SLOW)
    expect(page.locator(".verdict")).to_contain_text("The Cost centre is missing.")
    expect(visit.field("Cost centre")).to_be_focused()
    expect(visit.field("Ref. [old]")).to_have_value(HOSTILE)
    page.keyboard.type("CC-77", delay=40)
    page.keyboard.press("Enter")
    expect(page.locator(".verdict")).to_contain_text("Ready to approve")
    assert boss.decide(held)["custom_fields"] == {"Cost centre": "CC-77", "Ref. [old]": HOSTILE}

    page.goto("/#/inbox?view=all")
    expect(visit.row("INV-1")).to_be_visible()
    page.get_by_label("Its value").fill("cc-77")
    page.keyboard.press("Enter")
    expect(visit.row("INV-1")).to_have_count(0)
    expect(visit.row("INV-2")).to_be_visible()
    assert visit.faults() == []
    visit.button("Export").click()
    ledger = visit.download(lambda: visit.answer("Export")).decode("utf-8-sig")
    assert [row["custom_Cost centre"] for row in csv.DictReader(io.StringIO(ledger))] == ["CC-77"]
