"""Exports and summaries of approved documents."""
