"""The list of a network's corridors, and how full each is."""
