"""`golaysets check`: routes to a catalog's claims that do not pass through the search."""
