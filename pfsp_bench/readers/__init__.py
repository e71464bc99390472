"""From files, arrays and DataFrames to shops."""
