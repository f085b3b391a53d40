"""Today's trains: placing them on corridors, and the capacity that they leave."""
