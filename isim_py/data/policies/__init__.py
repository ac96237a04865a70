"""Rows of the sheet `policies`: what a dataset offers, their checks, their words, and the shocks behind them."""
