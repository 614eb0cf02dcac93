"""What a tenant decides about the invoice's fields."""
