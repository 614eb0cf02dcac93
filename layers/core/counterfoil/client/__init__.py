"""A client for any Counterfoil deployment. The names below are its whole public surface."""

from counterfoil.client.client import Client
from counterfoil.client.errors import AccessError, ClientError, UnavailableError
from counterfoil.client.logins import log_in, log_in_with_key, log_out
from counterfoil.client.models import Collection, CustomField, Document, Export, TransferCheck, Upload

__all__ = [
    "AccessError",
    "Client",
    "ClientError",
    "Collection",
    "CustomField",
    "Document",
    "Export",
    "TransferCheck",
    "UnavailableError",
    "Upload",
    "log_in",
    "log_in_with_key",
    "log_out",
]
