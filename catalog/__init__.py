"""What is recorded and asked: store, query, merge, and sets as files."""
