"""Tenants, users, credentials, usage, and what is remembered of requests."""
