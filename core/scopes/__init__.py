"""The sources of sets behind one interface, and the batches and entries that they make."""
