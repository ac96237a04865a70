"""Indexed equations, exact derivatives and Newton's method. Knows nothing of economics."""
