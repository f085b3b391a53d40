"""How much can move between two stations, and at what cost."""
