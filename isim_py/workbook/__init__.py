"""Grids in, edits out. Knows nothing of economics."""
