"""Each topic's symbols, checks, equations and reports, in one folder. A module keeps to its own layer's imports."""
