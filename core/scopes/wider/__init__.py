"""The scopes beyond the construction, `grown` and `all`, whose entries have plain labels."""
