"""Blocks of economics, each with its calibration beside its equations."""
