"""Many demands at once: whether a whole traffic plan fits, and how."""
