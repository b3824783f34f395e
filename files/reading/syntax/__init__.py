"""The small parts of a text: its tokens, its entries, its markup and its words."""
