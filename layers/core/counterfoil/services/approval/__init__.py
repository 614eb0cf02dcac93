"""Correcting documents and deciding on them."""
