"""Reading sets from files as people have them."""
