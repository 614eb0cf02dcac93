"""Choosing how much doubt passes, with slow replies."""

from playwright.sync_api import expect

from tests.console.test_custom_fields import SLOW
from tests.harness.papers import invoice_pdf


def test_a_rate_is_chosen_holds_a_document_and_is_taken_back(visit, page, boss):
    def choose(label):
        page.goto("/#/settings/review")
        visit.button("Change what passes").click()
        page.get_by_label("Chance of error").select_option(label=label)
        visit.answer("Save")

    network = visit.context.new_cdp_session(page)
    network.send("Network.enable")
    network.send("Network.emulateNetworkConditions", SLOW)
    choose("Up to 0%")
    expect(page.get_by_text("Nothing that was read from a page passes.")).to_be_visible()
    assert visit.faults() == []
    visit.review(boss.read(invoice_pdf("INV-1")))
    expect(page.locator(".verdict")).to_contain_text("you accept 0%")
    choose("Only what is certain")
    expect(page.get_by_text("must each be certain.")).to_be_visible()
    assert not boss.read(invoice_pdf("INV-2"))["needs_review"]
