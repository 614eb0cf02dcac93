"""Checks of SPEI transfers."""
