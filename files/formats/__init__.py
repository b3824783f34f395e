"""The file formats that sets are exported in."""
