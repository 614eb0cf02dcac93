"""Made-up documents to learn from. Real invoices are few, so these carry what the corpus lacks."""

import hashlib
import json
from pathlib import Path

from counterfoil.evaluation.truth import Labelled
from tests import layouts
from tests.extraction import drills
from tests.layouts.generate import generate
from training.corpus import READINGS, Example, Source, read
from training.parallel import in_parallel

SEED, TYPED, SCANNED, DRILLS = 15, 1200, 200, 900
_GENERATED_WEIGHT, _DRILL_WEIGHT, _DOCUMENT_WEIGHT = 0.4, 0.3, 0.8


def generated_examples() -> list[Example]:
    """Drawn as PDFs or scans, and read by the real reader. They are kept until the generator changes."""
    sources = sorted(path for path in Path(layouts.__file__).parent.rglob("*.*") if path.suffix != ".pyc")
    version = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:12]
    name = f"generated-{version}"
    (READINGS / name).mkdir(parents=True, exist_ok=True)

    def load(index: int) -> Example:
        kept = READINGS / name / f"{SEED}-{index}.truth.json"
        if not kept.is_file():
            sample = generate(SEED, index, scanned=float(index >= TYPED))
            (READINGS / name / sample.name).write_bytes(sample.data)
            kept.write_text(json.dumps(sample.truth, default=float), "utf-8")
        labelled = Labelled.model_validate_json(kept.read_bytes())
        file = READINGS / name / labelled.file
        return Example(
            name, labelled.file, labelled, *read(name, file), file, _GENERATED_WEIGHT, Source.GENERATED
        )

    return in_parallel(load, range(TYPED + SCANNED))


def drill_examples() -> list[Example]:
    """Pages typed as plain text: the tests' whole documents, and small bills that each set a few traps."""
    return [
        Example(
            "drills",
            name,
            Labelled(file=name, fields=fields),
            readings,
            weight=_DRILL_WEIGHT if name.startswith("drill-") else _DOCUMENT_WEIGHT,
            source=Source.TYPED,
        )
        for name, readings, fields in drills.typed_pages(SEED, DRILLS)
    ]
