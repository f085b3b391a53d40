"""The list of corridors, filled in by a planner and given back as a table."""
