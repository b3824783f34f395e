"""Reading and writing sets and matrices, and plots. It knows no database."""
