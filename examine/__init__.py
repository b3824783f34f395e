"""Answers about the sets that users bring: verify, identify and compare."""
