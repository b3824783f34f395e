"""The campaigns and recipes that ship with the package."""
