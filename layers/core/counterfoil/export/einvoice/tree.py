"""Builds XML in which an element without a value is left out, and so is a parent without children."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import NamedTuple

from lxml import etree

from counterfoil.domain.invoice.spelled import in_figures


class Tag(NamedTuple):
    name: str
    """With its prefix, as `ram:ID`."""
    text: str
    attributes: Mapping[str, str]
    children: list["Tag"]


def leaf(name: str, value: str | Decimal | None, **attributes: str) -> Tag | None:
    text = in_figures(value) if isinstance(value, Decimal) else value
    return Tag(name, text, {key: each for key, each in attributes.items() if each}, []) if text else None


def branch(path: str, *children: Tag | None) -> Tag | None:
    """`path` may name several elements, one inside the other."""
    name, _, rest = path.partition("/")
    present = list(filter(None, [branch(rest, *children)] if rest else children))
    return Tag(name, "", {}, present) if present else None


def empty(name: str) -> Tag:
    return Tag(name, "", {}, [])


def serialise(name: str, namespaces: Mapping[str, str], children: Iterable[Tag | None]) -> bytes:
    """The default namespace has the prefix ""."""

    def qualified(name: str) -> str:
        prefix, _, local = name.rpartition(":")
        return f"{{{namespaces[prefix]}}}{local}"

    def attach(parent: etree._Element, tags: Iterable[Tag | None]) -> None:
        for tag in filter(None, tags):
            element = etree.SubElement(parent, qualified(tag.name), dict(tag.attributes))
            element.text = tag.text or None
            attach(element, tag.children)

    prefixes = {prefix or None: uri for prefix, uri in namespaces.items()}
    root = etree.Element(qualified(name), nsmap=prefixes)  # type: ignore[arg-type]
    attach(root, children)
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)
