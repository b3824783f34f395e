"""The search of every Golay set of a space, whatever made it."""
