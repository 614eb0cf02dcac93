"""Input types that several routes share. Each accepts the ordinary spellings of its value."""

import re
import unicodedata
from datetime import UTC, date, datetime
from typing import Annotated
from uuid import UUID

from pydantic import AfterValidator, BeforeValidator, Field, StringConstraints, WithJsonSchema

from counterfoil.domain.access.user import MIN_PASSWORD_LENGTH
from counterfoil.domain.documents.document import MAX_TAG_VALUE, MAX_USER_TAGS
from counterfoil.domain.names import fold

_EMAIL = re.compile(r"[^@\s]+@[^@\s.]+(\.[^@\s.]+)+")
_SLUG = re.compile(r"[a-z0-9][a-z0-9_-]*")
_LOST_PLUS = re.compile(r"(?<=:\d\d)(\.\d+)? (?=\d\d:?\d\d$)")


def _uuid(text: str) -> str:
    try:
        return str(UUID(text.strip()))
    except ValueError:
        raise ValueError("must be a UUID") from None


def _paragraphs(text: str) -> str:
    if any(unicodedata.category(c) == "Cc" and c not in "\t\r\n" for c in text):
        raise ValueError("must not hold control characters")
    return unicodedata.normalize("NFC", text)


def _line(text: str) -> str:
    if any(c in text for c in "\r\n"):
        raise ValueError("must be one line")
    return _paragraphs(text)


def _email(text: str) -> str:
    if not _EMAIL.fullmatch(text):
        raise ValueError("must be an email address")
    return text.lower()


def _slug(text: str) -> str:
    if not _SLUG.fullmatch(fold(text)):
        raise ValueError("may hold only the letters a to z, digits, hyphens and underscores")
    return fold(text)


def _none_if_blank(value: object) -> object:
    return None if isinstance(value, str) and not value.strip() else value


def _number_as_text(value: object) -> object:
    return str(value) if type(value) in (int, float) else value


def _lower_case(value: object) -> object:
    return value.strip().lower() if isinstance(value, str) else value


def _with_plus(value: object) -> object:
    """In a query string an unescaped `+02:00` arrives as ` 02:00`."""
    return _LOST_PLUS.sub(r"\1+", value.strip()) if isinstance(value, str) else value


def _in_utc(moment: datetime) -> datetime:
    try:
        return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
    except OverflowError:
        raise ValueError("is out of range") from None


def _day(value: object) -> object:
    """A time stands for the day that it names, whatever its zone."""
    try:
        return datetime.fromisoformat(str(_with_plus(value))).date()
    except ValueError:
        raise ValueError("must be a date, written YYYY-MM-DD") from None


def _text(shortest: int, longest: int) -> StringConstraints:
    return StringConstraints(strip_whitespace=True, min_length=shortest, max_length=longest)


BLANK_IS_NONE = BeforeValidator(_none_if_blank)
NUMBER_IS_TEXT = BeforeValidator(_number_as_text)
ANY_CASE = BeforeValidator(_lower_case)

Id = Annotated[str, AfterValidator(_uuid), WithJsonSchema({"type": "string", "format": "uuid"})]
OptionalId = Annotated[Id | None, BLANK_IS_NONE]
Name = Annotated[str, _text(1, 255), AfterValidator(_line)]
Line = Annotated[str, _text(0, 255), AfterValidator(_line)]
Notes = Annotated[str, _text(0, 4000), AfterValidator(_paragraphs)]
Email = Annotated[
    str, _text(3, 254), AfterValidator(_line), AfterValidator(_email), Field(examples=["ana@example.com"])
]
Username = Annotated[str, _text(2, 100), AfterValidator(_line), AfterValidator(str.lower)]
Slug = Annotated[str, _text(1, 63), AfterValidator(_slug), Field(examples=["north-office"])]
NewPassword = Annotated[str, StringConstraints(min_length=MIN_PASSWORD_LENGTH, max_length=1024)]
Secret = Annotated[str, StringConstraints(max_length=8192)]
Moment = Annotated[datetime, BeforeValidator(_with_plus), AfterValidator(_in_utc)]
"""A time without a zone is in UTC."""
Day = Annotated[date, BeforeValidator(_day)]
TagKey = Annotated[str, _text(1, 100), AfterValidator(_line)]
TagValue = Annotated[str, _text(0, MAX_TAG_VALUE), AfterValidator(_line), NUMBER_IS_TEXT]
Tags = Annotated[dict[TagKey, TagValue], Field(max_length=MAX_USER_TAGS)]
CustomFilters = Annotated[list[Annotated[str, _text(0, 2100), AfterValidator(_line)]], Field(max_length=10)]
CUSTOM_FILTERS_HELP = (
    "`name:value`, or `name:from..to` for a date or a figure, with either end open. All must match."
)
