"""A text as a table: what each line holds, and which lines belong together."""
