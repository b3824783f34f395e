"""The plans that search beyond the construction."""
