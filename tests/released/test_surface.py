"""A program written against a release keeps working. Each `<commit>.json` is what that release offered."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from counterfoil.validation.check import check
from tests.extraction.bills import bill
from tests.extraction.typed import read, readings
from tests.released.surface import surface

RELEASES = sorted(Path(__file__).parent.glob("*.json"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)


@pytest.fixture(scope="module")
def today():
    return surface()


def breaks(released, today):
    """A new required member does no harm inside something that is itself new."""
    found = [f"{name} is gone" for name in released if name not in today]
    for name in released.keys() & today.keys():
        then, now = ({side: set(facts) for side, facts in one[name].items()} for one in (released, today))
        known = {fact.partition("=")[0] for fact in then["offers"]} | {""}
        found += [f"{name} no longer offers {fact}" for fact in then["offers"] - now["offers"]]
        found += [
            f"{name} now requires {one}" for one in now["requires"] - then["requires"] if owner(one) in known
        ]
    return sorted(found)


def owner(requirement):
    return requirement.partition("(")[0] if "(" in requirement else requirement.rpartition(".")[0]


@each_release
def test_every_route_flag_and_name_is_still_there_and_asks_for_no_more(release, today):
    assert breaks(json.loads(release.read_text())["surface"], today) == []


def test_each_kind_of_break_is_noticed():
    then = {"gone": {"offers": [], "requires": []}, "kept": {"offers": ["body=object", "-f"], "requires": []}}
    now = {"kept": {"offers": ["body=object"], "requires": ["body.x", "body.new.x", "(x)", "new(x)"]}}
    assert breaks(then, now) == [
        "gone is gone",
        "kept no longer offers -f",
        "kept now requires (x)",
        "kept now requires body.x",
    ]


@each_release
def test_every_import_path_still_imports(release):
    """In a new process, since what other tests have imported could hide a gap."""
    program = "\n".join(f"import {module}" for module in json.loads(release.read_text())["modules"])
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_an_old_path_gives_the_same_things_under_their_old_names():
    from counterfoil.domain.document import Summary
    from counterfoil.domain.documents.document import InvoiceSummary
    from counterfoil.domain.invoice import Invoice, model
    from counterfoil.services import access, rights

    assert (Summary, Invoice) == (InvoiceSummary, model.Invoice)
    assert (access.by_key, rights) == (access.callers.by_key, access.rights)


def test_the_manuals_extract_still_gives_0_for_an_unread_figure():
    from counterfoil.extraction.extract import extract

    extraction = extract(readings(bill()))
    assert (extraction.invoice.totals.total, extraction.invoice.totals.prepaid) == (120, 0)
    assert check(extraction) == check(read(bill()))
