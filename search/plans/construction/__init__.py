"""The plans that search the paper's construction."""
