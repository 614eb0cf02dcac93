"""What review leaves behind: versions, and changes to a document's words."""
