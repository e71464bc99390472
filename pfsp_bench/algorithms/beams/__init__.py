"""Passes of the beam searches in ext/beams/, with their guides, constants and widths."""
