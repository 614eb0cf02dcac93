"""Bulk exports, and pulls of the language models that write summaries."""
