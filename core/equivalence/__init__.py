"""Moves, graphs, least sets and plain labels, for any set."""
