"""The mathematics: sequences, matrices, the construction, equivalence and baselines."""
