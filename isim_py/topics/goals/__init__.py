"""MAMS: schooling, the development goals, and the public services behind them."""
