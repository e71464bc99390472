"""Other people's Python functions as algorithms."""
