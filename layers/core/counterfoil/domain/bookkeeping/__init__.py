"""What is done with approved documents."""
