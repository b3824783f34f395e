"""From filters to a listing, and from a listing to a file."""
