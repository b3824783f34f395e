"""Sets of arrays under the family moves: their canonical form, and the classes of a family."""
