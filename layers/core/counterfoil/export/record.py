"""What goes into an export, and what comes out."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

from counterfoil.domain.invoice.catalogue import STANDARD, Catalogue
from counterfoil.domain.invoice.model import Invoice


@dataclass(frozen=True)
class ExportRecord:
    """Every format needs the first three fields. Each of the others says which formats use it."""

    document_id: str
    name: str
    invoice: Invoice
    text: str = ""
    """For `json` and `txt`: the document's words, with a reviewer's corrections."""
    version: int = 0
    custom_fields: Mapping[str, str] = field(default_factory=dict)
    """By name, whether or not they are defined."""
    original: bytes = b""
    """For `facturx-pdf`: the file as it was sent. If it is a PDF, its pages are kept as they are."""
    page_images: Callable[[], Iterable[bytes]] = tuple
    """For `facturx-pdf`: gives the page images. It is called only when `original` is no usable PDF."""
    page: int | None = None
    """To export one page, its index from 0. `text` and `page_images` must then be of that page alone.

    The invoice's fields belong to the whole document, and are exported whole.
    """
    catalogue: Catalogue = STANDARD
    """Says which custom fields get a column, or a note in an e-invoice."""

    @property
    def defined_values(self) -> dict[str, str]:
        """The values of the custom fields that are defined, by their labels."""
        defined = self.catalogue.custom.items()
        return {
            field.heading: self.custom_fields[name] for name, field in defined if name in self.custom_fields
        }


@dataclass(frozen=True)
class Rendered:
    content: bytes
    media_type: str
    extension: str
    """Without the dot."""
    warnings: list[str]
    """A name for each gap, such as `invoice_number`. They are fixed ASCII words, fit for a header."""
