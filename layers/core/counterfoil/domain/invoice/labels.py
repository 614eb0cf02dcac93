"""Field paths in words, for people."""

import re

_ABBREVIATIONS = re.compile(r"\b(gstin|pan|irn|iban|bic|ifsc|[csi]gst|hsn|sac|id)\b")


def field_name(path: str) -> str:
    """The last part of a path, to stand in a sentence: `invoice number`, `IFSC code`."""
    return _ABBREVIATIONS.sub(lambda match: match[0].upper(), path.rpartition(".")[2].replace("_", " "))


def field_label(path: str) -> str:
    """The same with a capital, to stand beside a value."""
    name = field_name(path)
    return name[:1].upper() + name[1:]
