"""What a tenant knows of its sellers: earlier invoices, and lessons from corrections."""
