"""Facts that others have laid down: tax ids, bank accounts, GST and EN 16931's code lists."""
