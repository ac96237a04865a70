"""Every input and output, declared once."""
