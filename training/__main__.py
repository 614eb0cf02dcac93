"""`make train`: rewrites the package's `weights.json` and `risk.json`. The same documents give the same files."""

import json

from counterfoil.extraction.model import MODEL_FILE
from counterfoil.validation.risk import MODEL_FILE as RISK_FILE
from training import figures, risk
from training.folds import all_examples, train


def main() -> None:
    model, judged = train(all_examples())
    # A line for each table, so that a change shows which ones it touched.
    tables = ",\n".join(f"{json.dumps(name)}:{_compact(table)}" for name, table in model["tables"].items())
    rest = f'"calibration":{_compact(model["calibration"])},\n"sure":{model["sure"]}'
    MODEL_FILE.write_text(f'{{"tables":{{\n{tables}\n}},\n{rest}}}\n', "utf-8")
    RISK_FILE.write_text(json.dumps(risk.train(judged), indent=2) + "\n", "utf-8")
    print(*figures.lines(judged), sep="\n")


def _compact(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))


if __name__ == "__main__":
    main()
