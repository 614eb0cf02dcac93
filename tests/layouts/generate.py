"""One document for each seed and index, whatever else is asked for."""

from random import Random

from events.samples.sample import Sample
from tests.layouts.draft import Draft, load
from tests.layouts.gst import draw_gst
from tests.layouts.letter import draw_letter
from tests.layouts.page import is_installed
from tests.layouts.receipt import draw_receipt
from tests.layouts.wear import scan

KINDS = {"invoice": draw_letter, "gst": draw_gst, "receipt": draw_receipt}
_MIX = ("invoice", "gst", "invoice", "receipt", "invoice", "receipt", "invoice", "gst", "receipt", "invoice")


def _country(dice, kind):
    countries = load("countries")
    if kind == "invoice":
        return dice.choices(list(countries), [country.get("share", 0) for country in countries.values()])[0]
    if kind == "gst":
        return "IN"
    printable = {
        code: each for code, each in countries.items() if "font" not in each or is_installed(each["font"])
    }
    return dice.choices(list(printable), [each.get("tills", 1) for each in printable.values()])[0]


def draw(seed, index, kind=None):
    """The draft, with its answers, and its pages."""
    kind = kind or _MIX[index % len(_MIX)]
    dice = Random(f"{seed}/{index}")
    draft = Draft(dice, _country(dice, kind), till=kind == "receipt")
    draft.traits |= {"kind": kind, "country": draft.code}
    pages = KINDS[kind](draft)
    draft.finish()
    return draft, pages


def generate(seed, index, kind=None, scanned=0.0):
    """`scanned` is the chance that the document comes as a scan, with no text layer."""
    draft, pages = draw(seed, index, kind)
    data, suffix = pages.pdf(), "pdf"
    draft.traits["scanned"] = draft.chance(scanned)
    if draft.traits["scanned"]:
        data, suffix = scan(draft, data)
    layout = f"{seed}-{index:04}-{draft.traits['kind']}-{draft.code.lower()}"
    name = f"{layout}.{suffix}"
    truth = {
        "file": name,
        "layout": layout,
        "labels": "generated",
        "fields": draft.fields,
        "lines": draft.lines,
    }
    return Sample(data, name, truth | {"sums": draft.sums, "traits": draft.traits})
