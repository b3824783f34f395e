"""Who knows a set, and the witness."""
