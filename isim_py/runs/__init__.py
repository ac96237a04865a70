"""The reference run and the scenarios."""
