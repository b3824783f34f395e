"""What every room that writes files needs: the cache and its waypoints, drafts, catalog files."""
