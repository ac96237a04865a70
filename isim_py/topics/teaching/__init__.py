"""The teaching model of Roland-Holst, Shagdar and van der Mensbrugghe (2013)."""
