"""Users' own lists of sets, kept as baselines."""
