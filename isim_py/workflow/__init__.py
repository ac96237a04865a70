"""The steps behind every command and button: open, validate, solve, write. They work on either back end."""
