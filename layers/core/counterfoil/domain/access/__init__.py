"""Tenants, users, credentials and plans."""
