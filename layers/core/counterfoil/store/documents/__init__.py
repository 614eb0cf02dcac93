"""Files, documents with their versions and pages, and collections."""

from counterfoil import moved

moved.forward(__name__)
