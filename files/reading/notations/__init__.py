"""Texts with a grammar of their own: Boolean functions, tagged strings and JSON objects."""
