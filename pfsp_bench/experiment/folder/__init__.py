"""A result folder: its rows, its manifest, and how they are read and written."""
