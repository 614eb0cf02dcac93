"""What extraction gave: the lines of `counterfoil extract --format jsonl`."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Self

from pydantic import BaseModel, Field, model_validator

from counterfoil.domain.errors import invalid
from counterfoil.domain.invoice.checks import Checks
from counterfoil.domain.invoice.extraction import Extraction
from counterfoil.evaluation.jsonlines import read_models
from counterfoil.evaluation.truth import Labelled, path_steps


class Failure(BaseModel):
    message: str


class Result(BaseModel):
    """Values are not held to the invoice's types, so that another tool's output can be scored too."""

    file: str = Field(min_length=1)
    structured_data: dict[str, Any] | None = None
    confidence_scores: dict[str, Any] | None = None
    needs_review: bool | None = None
    error: Failure | None = None

    @classmethod
    def of(cls, file: str, extraction: Extraction, checks: Checks) -> Self:
        return cls(
            file=file,
            structured_data=extraction.invoice.model_dump(mode="json"),
            confidence_scores=extraction.confidence_scores(),
            needs_review=checks.needs_review,
        )

    @model_validator(mode="after")
    def _has_an_outcome(self) -> Self:
        if self.structured_data is None and self.error is None:
            raise ValueError(
                'neither "structured_data" nor "error": this is not output of counterfoil extract'
            )
        if not isinstance(rows := self.value("line_items") or [], list) or not all(
            isinstance(row, dict) for row in rows
        ):
            raise ValueError('"line_items" must be a list of objects')
        return self

    def value(self, path: str) -> Any:
        return _follow(self.structured_data, path)

    def confidence(self, path: str) -> float:
        figure = _follow(self.confidence_scores, path)
        return figure if isinstance(figure, int | float) else 0.0


def _follow(node: object, path: str) -> Any:
    for name in path.split("."):
        if not isinstance(node, dict):
            return None
        node = node.get(name)
    return node


def read_results(path: Path) -> list[Result]:
    return list(read_models(path, Result).values())


def pair(documents: list[Labelled], results: Iterable[Result]) -> list[Result | None]:
    """Each document's result, found by file name. Folders count only where a name is used twice.

    Of two results for one path the later wins, so a second run can be appended to the first.
    """
    by_name: dict[tuple[str, ...], dict[tuple[str, ...], Result]] = defaultdict(dict)
    for result in results:
        steps = path_steps(result.file)
        by_name[steps[-1:]][steps] = result
    labelled: dict[tuple[str, ...], list[tuple[str, ...]]] = defaultdict(list)
    paths = [path_steps(document.file) for document in documents]
    for steps in paths:
        labelled[steps[-1:]].append(steps)
    return [_result_for(steps, labelled[steps[-1:]], by_name[steps[-1:]]) for steps in paths]


def _result_for(
    own: tuple[str, ...], same_name: list[tuple[str, ...]], results: dict[tuple[str, ...], Result]
) -> Result | None:
    if len(same_name) == 1 and len(results) == 1:
        return next(iter(results.values()))

    def owner(steps: tuple[str, ...]) -> tuple[str, ...]:
        return max((path for path in same_name if steps[-len(path) :] == path), key=len, default=())

    fitting = [result for steps, result in results.items() if owner(steps) == own]
    if len(fitting) > 1:
        both = f'"{fitting[0].file}" and "{fitting[1].file}"'
        raise invalid("/".join(own), f"the results hold both {both}. Put its folder in the label's file name")
    return fitting[0] if fitting else None
