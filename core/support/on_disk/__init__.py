"""What every room that writes files needs: the cache, drafts, and telling a catalog's files."""
