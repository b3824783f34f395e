"""Literals inside code of any language, and what the code around them does."""
