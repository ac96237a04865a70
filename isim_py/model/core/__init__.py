"""GEM-Core, as in appendix A of its paper. Extensions reach it only through `m.points` and its arguments."""
