"""Audit events, and the form in which they are hashed."""

from counterfoil import moved

moved.forward(__name__)
