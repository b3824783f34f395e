"""Thin commands: parse, call the public API, print."""
