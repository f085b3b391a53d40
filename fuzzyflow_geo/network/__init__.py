"""From lines and stations to a rail network."""
