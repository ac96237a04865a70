"""Optional mechanisms. Each adds its terms at `m.points`, and adds nothing where its data is absent."""
