"""Builds the Excel add-in, installs it, and checks an installation."""
