"""From rows of entries to sets: their notation, their alphabet and their layout."""
