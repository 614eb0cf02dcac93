"""Files, the documents made of them, their pages, and the collections that hold them."""
