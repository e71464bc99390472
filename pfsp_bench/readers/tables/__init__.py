"""Finds the table in rows of cells, and tells its times from everything else."""
