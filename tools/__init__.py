"""Programs for those who change the code. They are not installed."""
