"""A real document as it would be in words that we do not know, so that position and arithmetic are learned too.

The word lists were written with the corpus at hand, and know its labels better than a new supplier's.
"""

from dataclasses import replace
from random import Random

from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.folding import squash
from training.corpus import Example, Source

_UNKNOWN_SHARE, _WEIGHT = 0.35, 0.5
_OTHER_LETTERS = str.maketrans("aeioubcdfglmnprstvAEIOUBCDFGLMNPRSTV", "ouaeigkvbzrnmflxpdOUAEIGKVBZRNMFLXPD")


def disguised(example: Example) -> Example:
    """A share of its known words are respelled, each in the same way throughout. Labelled values are left."""
    labels = [label for label in example.labelled.fields.values() if isinstance(label, tuple)]
    kept = " ".join(squash(spelling) for label in labels for spelling in label)
    document = DocumentText.read([reading.page for reading in example.readings])
    known = {squash(word.text) for token in document.tokens() if token.senses for word in token.words}
    dice = Random(example.labelled.file)
    hidden = {w for w in sorted(known) if w.isalpha() and w not in kept and dice.random() < _UNKNOWN_SHARE}
    readings = []
    for reading in example.readings:
        words = [
            replace(word, text=word.text.translate(_OTHER_LETTERS)) if squash(word.text) in hidden else word
            for word in reading.page.words
        ]
        readings.append(reading.model_copy(update={"page": reading.page.model_copy(update={"words": words})}))
    return replace(example, readings=readings, source=Source.DISGUISED, weight=_WEIGHT * example.weight)
