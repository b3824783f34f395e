"""The code of the grown sets: its orbits, its numbering and its distances."""
