"""Analyses that solve a dataset many times: decomposition and sensitivity."""
