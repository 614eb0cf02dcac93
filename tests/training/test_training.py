"""Training from nothing, and what its data files may hold."""

import re
from dataclasses import replace
from pathlib import Path

import counterfoil.extraction
from counterfoil.extraction.model import trained
from counterfoil.extraction.text.vocabulary import phrases_of
from training.corpus import Source
from training.directions import directions
from training.disguises import disguised
from training.folds import report, train
from training.invented import drill_examples

SOURCE = " ".join(
    path.read_text("utf-8") for path in Path(counterfoil.extraction.__file__).parent.rglob("*.py")
)


def signals_in(tree):
    return {tree[0], *signals_in(tree[2]), *signals_in(tree[3])} if isinstance(tree, list) else set()


def is_named_in_the_source(signal):
    """Some are put together, as `label:total` and `elsewhere_signs` are."""
    return all(word in SOURCE for word in re.findall("[a-z]+", signal))


def test_the_weights_name_only_signals_and_no_word_of_a_document():
    model = trained()
    signals = {name for weights in model["calibration"].values() for name in weights}
    for table in model["tables"].values():
        signals = signals.union(table["till"], table["sheet"], *map(signals_in, table["trees"]))
    senses = {sense for own in phrases_of("en").values() for sense in own}
    assert len(signals) > 300
    assert all(re.fullmatch(r"[a-z_:]+[ ./?-]?", signal) for signal in signals)
    assert [s for s in signals if not is_named_in_the_source(s) and s.rpartition(":")[2] not in senses] == []


def test_each_direction_is_of_a_signal_that_some_table_has_weighed():
    model = trained()
    weighed = {name for table in model["tables"].values() for name in (*table["till"], *table["sheet"])}
    weighed |= {name for weights in model["calibration"].values() for name in weights}
    listed = {name for table in (*model["tables"], "calibration") for name in directions(table)}
    assert {name for name in listed - weighed if not is_named_in_the_source(name)} == set()


def test_training_from_nothing_reads_bills_of_layouts_that_it_left_out():
    bills = [replace(example, source=Source.REAL) for example in drill_examples()[-150:]]
    model, judged = train(bills)
    assert report(judged).field_accuracy > 0.9
    assert model["tables"]["invoice.invoice_number"]["sheet"]["own_label"] > 0


def test_a_disguise_hides_labels_and_keeps_the_values():
    example = drill_examples()[0]
    before, after = (one.readings[0].page.text for one in (example, disguised(example)))
    assert before != after
    assert re.findall(r"\d+", before) == re.findall(r"\d+", after)
    assert example.labelled.fields["seller.name"][0] in after
