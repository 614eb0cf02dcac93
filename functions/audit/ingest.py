"""A tenant's own events."""

from collections.abc import Callable
from ipaddress import ip_address
from typing import Annotated, Any

from fastapi import Body
from pydantic import AfterValidator, BaseModel, BeforeValidator, Discriminator, Field, StringConstraints, Tag

from counterfoil.domain.audit.canonical import canonical
from counterfoil.domain.audit.events import Level
from counterfoil.services.audit import ingest
from counterfoil.web.fields import BLANK_IS_NONE, NUMBER_IS_TEXT
from counterfoil.web.policy import Policy
from counterfoil.web.routing import Caller, TheStore, router

routes = router("Audit log")

MAX_EVENTS = 1000
MAX_DEPTH = 16
MAX_TAGS_BYTES = 32 * 1024
MAX_METADATA_BYTES = 48 * 1024


def within(max_bytes: int) -> Callable[[Any], Any]:
    def check(value: Any) -> Any:
        level = [value]
        for _ in range(MAX_DEPTH):
            inner = (
                one.values() if isinstance(one, dict) else one
                for one in level
                if isinstance(one, dict | list)
            )
            level = [one for members in inner for one in members]
        if any(isinstance(one, dict | list) for one in level):
            raise ValueError(f"may be nested at most {MAX_DEPTH} levels deep")
        try:
            size = len(canonical(value))
        except ValueError:
            raise ValueError("holds a number that JSON cannot: NaN, or one beyond about 1.8e308") from None
        if size > max_bytes:
            raise ValueError(f"may be at most {max_bytes} bytes as JSON, and is {size}")
        return value

    return check


def _level(value: object) -> object:
    spelled = value.strip().upper() if isinstance(value, str) else value
    return "WARN" if spelled == "WARNING" else spelled or None


def _address(text: str | None) -> str | None:
    try:
        return text and str(ip_address(text.strip().partition("%")[0]))
    except ValueError:
        raise ValueError("must be an IPv4 or IPv6 address") from None


def text(longest: int) -> StringConstraints:
    return StringConstraints(min_length=1, max_length=longest, pattern=r"\S")


Short = Annotated[str, text(255), NUMBER_IS_TEXT]


class Event(BaseModel):
    actor: Short = Field(examples=["user:ana@example.com"])
    action: Short = Field(examples=["order.created"])
    level: Annotated[Level | None, BeforeValidator(_level)] = None
    message: Annotated[str, StringConstraints(max_length=1000)] | None = None
    target_type: Annotated[Short | None, BLANK_IS_NONE] = None
    target_id: Annotated[Short | None, BLANK_IS_NONE] = None
    status: Annotated[Annotated[str, text(50), NUMBER_IS_TEXT] | None, BLANK_IS_NONE] = None
    environment: Annotated[Annotated[str, text(100)] | None, BLANK_IS_NONE] = None
    source_ip: Annotated[str | None, BLANK_IS_NONE, AfterValidator(_address)] = None
    request_id: Annotated[Short | None, BLANK_IS_NONE] = None
    tags: Annotated[dict[Any, Any] | None, AfterValidator(within(MAX_TAGS_BYTES))] = None
    metadata: Annotated[dict[Any, Any] | None, AfterValidator(within(MAX_METADATA_BYTES))] = Field(
        None, description="Encrypted on arrival, and never returned."
    )


OneOrMany = Annotated[
    Annotated[Event, Tag("event")]
    | Annotated[list[Event], Field(min_length=1, max_length=MAX_EVENTS), Tag("events")],
    Discriminator(lambda body: "events" if isinstance(body, list) else "event"),
]


class Accepted(BaseModel):
    status: str = "accepted"
    message: str = "Log queued for processing"
    accepted: int = Field(description="How many events were stored. The others were repeats.")


@routes.post("/v1/log", status_code=202)
@Policy(key="logs:write", creates=True, rate="log")
def log_events(store: TheStore, actor: Caller, body: Annotated[OneOrMany, Body()]) -> Accepted:
    """One event, or an array. They are stored before the answer, and searchable within seconds."""
    events = body if isinstance(body, list) else [body]
    sent = [{name: value for name, value in event if value is not None} for event in events]
    return Accepted(accepted=ingest.accept(store, actor, sent))
