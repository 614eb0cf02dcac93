"""JSON: the whole invoice, with the reviewed text and the flat view beside it."""

import json

from counterfoil.export.flat import structured_fields
from counterfoil.export.record import ExportRecord


def write(record: ExportRecord, indent: int | None = 2) -> bytes:
    """Without an indent it is one line, as JSON Lines needs."""
    body = {
        "document_id": record.document_id,
        "name": record.name,
        "version": record.version,
        **({} if record.page is None else {"page_index": record.page}),
        "structured_data": record.invoice.model_dump(mode="json"),
        "validated_text": record.text,
        "structured_fields": {**record.custom_fields, **structured_fields(record.invoice)},
    }
    text = json.dumps(body, ensure_ascii=False, indent=indent)
    # JSON allows these raw, but many readers of lines would break at them.
    for separator in "\x85\u2028\u2029":
        text = text.replace(separator, f"\\u{ord(separator):04x}")
    # A file name that was not UTF-8 holds lone surrogates.
    return f"{text}\n".encode(errors="replace")
