"""The ribbon's buttons in a window of our own, on closed files, for computers that block macros."""
