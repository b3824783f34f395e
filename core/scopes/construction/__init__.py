"""The scope of the paper's sets."""
