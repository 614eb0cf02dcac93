"""The invoice: its fields, how each was read, and what a person may do to them."""

from counterfoil import moved

moved.forward(__name__)
