"""From cells to symbols. Each value remembers its cell."""
