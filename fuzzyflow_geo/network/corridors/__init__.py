"""The tracks that run together, which a planner sees as one line."""
