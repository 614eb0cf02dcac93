"""Banxico's answers: the page that follows a look-up, and the CEP's XML."""

import re
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any, Literal

from counterfoil.domain.names import squash
from counterfoil.domain.transfers.facts import Cep, Party, Query

Sign = Literal["found", "without_cep", "not_found", "refused", "unknown"]

_REFUSALS = ("imagen de seguridad", "excedido el número máximo de consultas")
_NOT_FOUND = ("No se encontró ningún pago", "Operación no encontrada")
_WITHOUT_CEP = "se identificó el siguiente pago"
_STATE = "Estado del pago en Banxico"
_LONGEST_VALUE = 200


@dataclass(frozen=True)
class LookUpPage:
    sign: Sign
    payment: dict[str, str] = field(default_factory=dict)

    @property
    def state(self) -> str | None:
        return next((value for name, value in self.payment.items() if squash(name) == squash(_STATE)), None)


def read_page(body: bytes) -> LookUpPage:
    """Only what a visitor would see counts: Banxico's pages carry other messages in comments and legends."""
    from lxml import etree, html

    try:
        root: Any = html.document_fromstring(_decoded(body))
    except (etree.LxmlError, ValueError):
        return LookUpPage("unknown")
    etree.strip_elements(root, etree.Comment, "script", "style", with_tail=False)
    text = squash(root.text_content())
    if any(squash(phrase) in text for phrase in _REFUSALS):
        return LookUpPage("refused")
    if squash(_WITHOUT_CEP) in text:
        rows = (
            [" ".join(cell.text_content().split()) for cell in row.xpath("td|th")] for row in root.iter("tr")
        )
        pairs = [(row[0][:_LONGEST_VALUE], row[1][:_LONGEST_VALUE]) for row in rows if len(row) == 2]
        return LookUpPage("without_cep", dict(pairs[:20]))
    offers_cep = any("descarga.do?formato=" in link for link in root.xpath("//a/@href"))
    denies = any(squash(phrase) in text for phrase in _NOT_FOUND)
    return LookUpPage("unknown" if offers_cep == denies else "found" if offers_cep else "not_found")


def is_web_page(body: bytes) -> bool:
    return bool(re.search(rb"(?i)<(!doctype html|html|div|body|meta|h1)[\s>]", body[:2000]))


def read_xml(body: bytes) -> Cep | None:
    """None unless it is a whole CEP."""
    from lxml import etree

    try:
        root: Any = etree.fromstring(body.lstrip(), etree.XMLParser(resolve_entities=False, no_network=True))
        payee, payer = root.find("{*}Beneficiario"), root.find("{*}Ordenante")
        if payee is None or payer is None or root.getroottree().docinfo.doctype:
            return None
        return Cep(
            tracking_key=root.attrib["claveRastreo"].strip(),
            operation_day=date.fromisoformat(root.attrib["FechaOperacion"]),
            time=root.get("Hora", ""),
            amount=Decimal(payee.attrib["MontoPago"]),
            concept=payee.get("Concepto", "")[:_LONGEST_VALUE],
            payer=_party(payer, "BancoEmisor"),
            payee=_party(payee, "BancoReceptor"),
            certificate=root.get("numeroCertificado", ""),
        )
    except (etree.LxmlError, KeyError, ValueError, ArithmeticError):
        return None


def differences(query: Query, cep: Cep) -> list[str]:
    """What in the record is not as it was asked for."""
    # Where the payee is the bank itself, the record has no payee account.
    party = cep.payer if query.to_participant and not cep.payee.account.isdecimal() else cep.payee
    same = {
        "amount": cep.amount == query.amount,
        "account": party.account.lstrip("0") == query.account.lstrip("0"),
        "tracking key": query.tracking_key.casefold() in ("", cep.tracking_key.casefold()),
    }
    return [name for name, is_same in same.items() if not is_same]


def _party(element: Any, bank: str) -> Party:
    names = {"bank": bank, "name": "Nombre", "account": "Cuenta", "tax_id": "RFC"}
    return Party(**{ours: element.get(theirs, "").strip()[:_LONGEST_VALUE] for ours, theirs in names.items()})


def _decoded(body: bytes) -> str:
    try:
        text = body.decode("utf-8-sig")
    except UnicodeDecodeError:
        text = body.decode("utf-16" if body[:2] in (b"\xff\xfe", b"\xfe\xff") else "cp1252", "replace")
    # lxml refuses text that declares an encoding.
    return re.sub(r"^\s*<\?xml[^>]*>", "", text)
