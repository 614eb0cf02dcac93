import json
import re
import unicodedata
from collections import defaultdict
from datetime import date
from itertools import combinations

import pypdfium2
import pytest
from stdnum import iban
from stdnum.in_ import gstin

from counterfoil.domain.invoice.spelled import parse_amount_in_words
from counterfoil.evaluation.truth import Labelled, find_files, read_truth
from events.samples.sample import write_folder
from tests.layouts.generate import draw, generate
from tests.layouts.rupees import in_words
from tests.layouts.wording import clipped, misspelt


@pytest.fixture(scope="module", params=range(150))
def drawn(request):
    return draw(0, request.param)


def bare(text):
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text.upper()).casefold()))


def test_every_answer_is_printed(drawn):
    draft, pages = drawn
    with pypdfium2.PdfDocument(pages.pdf()) as pdf:
        text = "\n".join(page.get_textpage().get_text_range() for page in pdf).replace("\xa0", " ")
    spell, letters = pages.texts[0].pen.spell, bare(text)

    def has_amount(amount):
        figure = draft.figure(abs(amount)).replace("\xa0", " ")
        return re.search(rf"(?<![0-9]){re.escape(figure)}(?![0-9])", text)

    for path, label in draft.fields.items():
        if not label or path in ("invoice.currency", "invoice.invoice_type"):
            continue
        if path.startswith("totals."):
            parts = draft.sums.get(path, [label])
            assert sum(parts) == label, path
            assert all(map(has_amount, parts)), path
        elif path.endswith("_date"):
            assert bare(spell(draft.day(date.fromisoformat(label)))) in letters, path
        else:
            assert any(
                bare(spell(one)) in letters for one in (label if isinstance(label, list) else [label])
            ), path
    for line in draft.lines or []:
        assert bare(spell(line["description"])) in letters
        assert all(map(has_amount, line["amounts"]))


def test_the_answers_add_up(drawn):
    draft, _ = drawn
    known = {path: label for path, label in (draft.unlabelled | draft.fields).items() if label is not None}
    totals = defaultdict(int, {path.removeprefix("totals."): label for path, label in known.items()})
    lines = totals["total"] if draft.lines is None else sum(line["amounts"][0] for line in draft.lines)
    fee = totals["charges"] * ("charges after tax" in draft.traits)
    goods = lines - totals["total_discount"] + totals["charges"] - fee
    net = goods - totals["tax"] * (draft.traits.get("prices") == "inclusive")
    misprint = draft.traits.get("misprint")
    assert (net + totals["tax"] + fee + totals["round_off"] == totals["total"]) == (not misprint)
    if misprint != "line":
        assert totals.get("subtotal", lines) == lines
        assert totals.get("taxable_amount", net) == net
    payable = totals["total"] - totals["prepaid"] - totals["withheld"] + totals["brought"]
    assert totals.get("amount_due", payable) == payable
    if draft.traits["kind"] == "gst":
        assert totals["cgst"] + totals["sgst"] + totals["igst"] == totals["tax"]
        assert parse_amount_in_words(in_words(totals["total"])) == totals["total"]
    for path, check in (("payment.iban", iban), ("seller.gstin", gstin), ("buyer.gstin", gstin)):
        assert not draft.fields.get(path) or check.is_valid(draft.fields[path])


def test_no_text_is_overprinted_or_off_the_page(drawn):
    _, pages = drawn
    for text in pages.texts:
        assert 0 < text.left < text.right < pages.width, text
        assert 0 < text.top < text.bottom < pages.height, text
    boxes = [(text, text.right, text.bottom) for text in pages.texts]
    for (one, right, bottom), (other, other_right, other_bottom) in combinations(boxes, 2):
        beside = right <= other.left or other_right <= one.left
        assert one.page != other.page or beside or bottom <= other.top or other_bottom <= one.top


def test_a_seed_gives_the_same_bytes_and_a_scan_keeps_the_answers():
    digital, scan = generate(7, 3), generate(7, 3, scanned=1)
    assert (digital, scan) == (generate(7, 3), generate(7, 3, scanned=1))
    assert digital.data != generate(8, 3).data
    assert scan.data.startswith(b"\xff\xd8")
    assert scan.truth["fields"] == digital.truth["fields"]


def test_the_folder_is_one_that_eval_takes(tmp_path):
    write_folder(tmp_path, (generate(1, index) for index in range(10)))
    assert len(find_files(tmp_path, read_truth(tmp_path / "truth.jsonl"))) == 10


def test_every_field_is_labelled_or_left_open_on_purpose(drawn):
    draft, _ = drawn
    Labelled.model_validate_json(json.dumps({"file": "a.pdf", "fields": draft.fields}, default=float))
    for path in ("invoice.invoice_number", "invoice.due_date", "buyer.name", "totals.total", "totals.tax"):
        assert path in draft.fields or path in draft.unlabelled


def test_the_awkward_traits_are_all_drawn():
    traits = [draw(0, index)[0].traits for index in range(250)]
    sectors = {"utility", "telecom", "airline", "hotel", "marketplace", "freight", "broadcast", "online"}
    assert sectors <= {each.get("sector") for each in traits}
    awkward = {
        "misprint",
        "stub",
        "no number",
        "no buyer",
        "second currency",
        "totals across",
        "ticket",
        "tips",
    }
    assert awkward <= {name for each in traits for name in each}


def test_an_odd_label_keeps_its_short_words_and_figures():
    assert clipped("Invoice Total 20%") == "Invo. Ttl 20%"
    assert misspelt("Invoice No") == "Invice No"
