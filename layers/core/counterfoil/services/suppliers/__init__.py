"""Learning about sellers."""
