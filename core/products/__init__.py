"""One set of a given size and length, made from smaller ones; or the proof that there is none."""
