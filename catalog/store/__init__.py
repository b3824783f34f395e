"""Writing rows, and reading them back as they are."""
