"""The tkinter dialogs."""
