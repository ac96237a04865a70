"""Land, water and emissions."""
