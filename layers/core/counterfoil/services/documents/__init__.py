"""A document's way in, and out: taking, reading, finding, splitting and deleting."""

from counterfoil import moved

moved.forward(__name__)
