"""Transfer checks, and their settings."""

from counterfoil import moved

moved.forward(__name__)
