"""Options that several commands share."""

from datetime import date
from typing import Annotated

import typer


def day(text: str) -> date:
    try:
        return date.fromisoformat(text.strip())
    except ValueError:
        raise typer.BadParameter("write the date as YYYY-MM-DD.") from None


Json = Annotated[bool, typer.Option("--json", help="Print JSON, for programs.")]
InCollection = Annotated[
    str | None, typer.Option("--collection", "-c", metavar="NAME", help="A collection's name or id.")
]
DateFrom = Annotated[
    date | None, typer.Option("--from", parser=day, metavar="YYYY-MM-DD", help="The earliest invoice date.")
]
DateTo = Annotated[
    date | None, typer.Option("--to", parser=day, metavar="YYYY-MM-DD", help="The latest invoice date.")
]
Timeout = Annotated[
    float | None, typer.Option(min=0, metavar="SECONDS", help="Stop waiting after this long, and exit 4.")
]
ByField = Annotated[
    list[str] | None,
    typer.Option(
        "--field", metavar="NAME=VALUE", help="A custom field's value, or FROM..TO. It can be repeated."
    ),
]


def custom_values(given: list[str] | None) -> dict[str, str]:
    pairs = [one.partition("=") for one in given or ()]
    if not all(name.strip() and value.strip() for name, _, value in pairs):
        raise typer.BadParameter("write it as NAME=VALUE.", param_hint="--field")
    values = {name.strip(): value for name, _, value in pairs}
    if len(values) < len(pairs):
        raise typer.BadParameter("name each field once.", param_hint="--field")
    return values
