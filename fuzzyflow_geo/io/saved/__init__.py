"""The saved network."""
