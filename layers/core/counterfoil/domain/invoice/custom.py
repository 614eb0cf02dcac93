"""Fields that a tenant defines for itself, such as a cost centre or a meter number."""

import re
import unicodedata
from typing import Annotated, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from counterfoil.domain.record import new_id

MAX_DEFINED = 30
MAX_LABELS = 10

_NAME_MARKS = " _-"


def _tidy(text: object) -> object:
    return " ".join(unicodedata.normalize("NFC", text).split()) if isinstance(text, str) else text


def _name(text: str) -> str:
    """A name stands in paths, filters and column headings, so it has none of their punctuation."""
    if not (text[0].isalnum() and all(c in _NAME_MARKS or unicodedata.category(c)[0] in "LMN" for c in text)):
        raise ValueError(
            "must start with a letter or a digit, and may also hold spaces, hyphens and underscores"
        )
    return text


def _label(text: str) -> str:
    if not any(map(str.isalpha, text)) or re.search("[\x00-\x1f\x7f-\x9f]", text):
        raise ValueError("must hold a letter, and no control characters")
    return text


def _lower_case(kind: object) -> object:
    return kind.strip().lower() if isinstance(kind, str) else kind


Name = Annotated[str, Field(min_length=1, max_length=50), BeforeValidator(_tidy), AfterValidator(_name)]
Label = Annotated[str, Field(max_length=60), BeforeValidator(_tidy), AfterValidator(_label)]
Labels = Annotated[list[Label], Field(max_length=MAX_LABELS)]
CustomKind = Annotated[Literal["text", "reference", "date", "amount", "number"], BeforeValidator(_lower_case)]


class CustomField(BaseModel):
    model_config = ConfigDict(extra="forbid")

    name: Name = Field(description="Its path is `custom_fields.<name>`.", examples=["cost_centre"])
    kind: CustomKind = Field("text", description="A `reference` is a number or a code, such as `CC-4410`.")
    labels: Labels = Field(
        [],
        description="What it is printed under, in any language. With none, its name.",
        examples=[["Cost centre", "Kostenstelle"]],
    )
    required: bool = Field(False, description="Hold a document that lacks it, or on which it is not certain.")


class DefinedField(CustomField):
    """As a tenant stores it. The id stands for it in the audit log, which holds no text of a user's."""

    id: str = Field(default_factory=new_id)
