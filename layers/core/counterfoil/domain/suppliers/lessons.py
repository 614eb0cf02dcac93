"""What a tenant's corrections have taught about where one seller prints its fields."""

from datetime import datetime

from pydantic import BaseModel, Field

from counterfoil.domain import clock
from counterfoil.domain.record import Entity, Record


class Place(BaseModel):
    """Where a value stood. Positions are in widths of the page, which a longer page leaves as they are."""

    label: str = ""
    label_above: str = ""
    page: int = 0
    left: float
    right: float
    top: float
    from_last: int = 0
    """How many later values had the same label."""
    shape: str = ""
    word_count: int = 1
    ends_cell: bool = False
    month_first: bool | None = None


class Lesson(BaseModel):
    places: list[Place] = []
    constant: str = ""
    """For what stays the same from one invoice to the next, such as a name."""
    instead_of: str | None = None
    """For a constant that is not printed: the misreading that it mends."""
    confirmations: int = 0
    document_id: str
    learned_at: datetime = Field(default_factory=lambda: clock.now())


class Landmark(BaseModel):
    """Text that is the seller's own, and where it stands."""

    text: str
    left: float
    top: float


class LearnedSeller(Entity):
    name: str
    misread_as: list[str] = []
    """What its name has been taken for."""
    tax_id: str = ""
    clues: list[str] = []
    """The keys under which it is found."""
    landmarks: list[Landmark] = []
    vocabulary: list[str] = []
    lessons: dict[str, Lesson] = {}
    """By field path."""


class SellerIds(Record):
    """The learned sellers that one clue points to, newest last."""

    ids: list[str] = []


class LessonsUsed(BaseModel):
    seller_id: str
    values: dict[str, str]
    """What each lesson gave, by field path."""
