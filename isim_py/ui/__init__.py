"""The command line and dialogs: thin layers over the application."""
