"""The dispatch practice that spans nodes: consoles, incidents, pages, units, tactical channels and drills."""
