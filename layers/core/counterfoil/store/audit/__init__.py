"""The audit log: waiting events, the chain, and its checkpoints."""
