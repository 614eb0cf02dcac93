"""Counterfoil turns invoices and receipts into checked data."""

from counterfoil import moved

moved.install()
