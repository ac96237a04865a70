"""From cell grids to a checked dataset. Knows nothing of Excel or the solver."""
