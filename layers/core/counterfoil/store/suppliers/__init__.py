"""What is remembered of sellers: earlier invoices, and lessons."""
