"""A plan cuts a task into numbered slices, the same on every machine."""
