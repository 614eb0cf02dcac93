"""What one corrected invoice teaches: for each layout with several documents, correct the first and score the rest.

    python -m tests.benchmarks.learning

CORPUS and READINGS are as for the accuracy benchmark. Good extraction leaves few fields to correct, so a
second round tests the lessons alone: every labelled field of the first document is taught, and the later
documents start with no value for it.
"""

import json
from collections import Counter, defaultdict
from decimal import Decimal

from counterfoil.domain.errors import CounterfoilError
from counterfoil.domain.invoice.catalogue import STANDARD
from counterfoil.domain.invoice.corrections import correct, plain
from counterfoil.domain.invoice.paths import leaves
from counterfoil.domain.names import squash
from counterfoil.domain.suppliers.lessons import LearnedSeller
from counterfoil.evaluation.matching import field_is_right
from counterfoil.evaluation.truth import read_truth
from counterfoil.extraction.fields import find_fields
from counterfoil.learning import lessons, sellers
from counterfoil.learning.places import is_printed
from tests.harness.bench import Targets
from training.corpus import CORPUS, SETS, read


def layouts(name):
    truth = CORPUS / name / "truth.jsonl"
    layout_of = {row["file"]: row["layout"] for row in map(json.loads, truth.read_text("utf-8").splitlines())}
    grouped = defaultdict(list)
    for document in read_truth(truth):
        # One template may serve several sellers, and lessons are for one seller.
        seller = squash(typed(document.fields.get("seller.name")) or "")
        grouped[layout_of[document.file], seller].append(document)
    return list(grouped.values())


def right(extraction, document):
    values = dict(leaves(extraction.invoice))
    return {path: field_is_right(path, plain(values[path]), label) for path, label in document.fields.items()}


def typed(label):
    return label[0] if isinstance(label, tuple) else label


def prints(sheet, path, label):
    spellings = label if isinstance(label, tuple) else [Decimal(str(label))]
    return any(is_printed(sheet, STANDARD[path], spelling) for spelling in spellings)


def run(first, rest, paths, tally, *, blank):
    (document, sheet, extraction), seller = first, LearnedSeller(name="")
    approved, _ = correct(extraction, {path: typed(document.fields[path]) for path in paths})
    lessons.teach(seller, sheet, extraction, approved, None, document.file)
    sellers.note_appearance(seller, sheet, extraction.invoice, approved.invoice)
    clues = {*sellers.clues(sheet, approved.invoice), *sellers.clues(sheet, extraction.invoice)}
    for later, later_sheet, fresh in rest:
        is_suspect = not clues.isdisjoint(sellers.clues(later_sheet, fresh.invoice))
        is_known = is_suspect and sellers.recognise(later_sheet, fresh.invoice, [seller])
        start = (
            correct(fresh, dict.fromkeys(path for path in paths if path != "invoice.currency"))[0]
            if blank
            else fresh
        )
        taught = start.model_copy(deep=True)
        if is_known:
            lessons.apply(seller, later_sheet, taught)
        before, after = right(start, later), right(taught, later)
        tally.update(
            documents=1,
            recognised=bool(is_known),
            fields=len(before),
            before=sum(before.values()),
            after=sum(after.values()),
        )
        for path in paths:
            if (
                document.fields[path]
                and later.fields.get(path)
                and prints(sheet, path, document.fields[path])
                and prints(later_sheet, path, later.fields[path])
            ):
                tally.update(printed=1, printed_before=before[path], printed_after=after[path])
    return seller


def main():
    corrected, alone, strangers, targets = Counter(), Counter(), Counter(), Targets()
    for name in SETS:
        groups = []
        for documents in layouts(name):
            group = []
            for document in documents:
                readings, embedded = read(name, CORPUS / name / "files" / document.file)
                extraction = find_fields(readings, embedded)
                group.append(
                    (document, sellers.text_of([one.page for one in readings], extraction), extraction)
                )
            groups.append(group)
        for first, *rest in groups:
            wrong = [path for path, is_right in right(first[2], first[0]).items() if not is_right]
            try:
                run(first, rest, wrong, corrected, blank=False)
                seller = run(
                    first,
                    rest,
                    [path for path, label in first[0].fields.items() if label],
                    alone,
                    blank=True,
                )
            except CounterfoilError as error:
                print(f"{first[0].file} was left out: {error}")
                continue
            for other, sheet, extraction in (group[0] for group in groups):
                # Sample invoices under several names share one made-up tax id.
                is_namesake = field_is_right(
                    "seller.name", seller.name, other.fields.get("seller.name") or (seller.name,)
                )
                party = extraction.invoice.seller
                if not is_namesake and (
                    not seller.tax_id or seller.tax_id not in (party.gstin, party.tax_id)
                ):
                    strangers.update(
                        tried=1, mistaken=bool(sellers.recognise(sheet, extraction.invoice, [seller]))
                    )
    print("{documents} later documents; their seller was recognised in {recognised}".format_map(corrected))
    print("All their fields: {before} of {fields} right before, {after} after".format_map(corrected))
    outcome = "{printed_before} of {printed} right before, {printed_after} after"
    is_met = corrected["printed_after"] >= 0.9 * corrected["printed"]
    targets.report(f"Corrected fields that are printed: {outcome.format_map(corrected)}", is_met)
    print(f"Every printed field, by its lesson alone: {outcome.format_map(alone)}")
    print(
        "Another seller's document was taken for a learned one's {mistaken} times in {tried}".format_map(
            strangers
        )
    )
    targets.finish()


if __name__ == "__main__":
    main()
