"""What kind of document it is, from its title."""

from counterfoil.extraction.ranking import Ranker
from counterfoil.extraction.signals import of_place
from counterfoil.extraction.text.document_text import DocumentText
from counterfoil.extraction.text.layout import Cell, Token
from counterfoil.extraction.text.lexicon import senses_in
from counterfoil.extraction.weighing import Candidate, Found

KINDS = ("credit_note", "debit_note", "proforma", "receipt", "tax_invoice", "invoice", "other_document")
_NOT_A_TITLE = senses_in(
    "date total amount address previous due to buyer greeting aside order terms paid tax_id"
)


def title_in(cell: Cell) -> Token | None:
    """The word that names the document, if the cell reads like a title."""
    words = []
    for token in cell.tokens:
        if token.kind != "word":
            break
        words.append(token)
    named = [word for word in words if not word.senses.isdisjoint(KINDS)]
    others = [word for word in words if word not in named]
    if not named or len(others) > 3 or any(word.senses & _NOT_A_TITLE for word in others):
        return None
    return min(named, key=lambda word: KINDS.index(kind_of(word)))


def kind_of(title: Token) -> str:
    return next(kind for kind in KINDS if kind in title.senses)


def find_kind(document: DocumentText, ranker: Ranker) -> Found | None:
    candidates = []
    for row in document.first_page:
        for cell in row.cells:
            if not (title := title_in(cell)):
                continue
            kind = kind_of(title)
            signals = {
                "alone": all(token.senses for token in cell.tokens) and "number" not in cell.senses,
                "large": document.prominence(cell),
                "among_other_words": any(token.kind == "word" and not token.senses for token in cell.tokens),
                "numbered": "number" in cell.senses,
                "high": row.index < 12,
                "particular": kind in ("credit_note", "debit_note", "proforma", "tax_invoice"),
                "a_reference": kind == "other_document" and cell.height < 1.25 * document.text_height,
                "beside_amount": any(token.is_money for token in row.tokens),
                **of_place(document, title),
                f"kind:{kind}": 1,
            }
            candidates.append(Candidate(kind, [title], signals))
    return ranker.rank("invoice.invoice_type", candidates, "title").best()
