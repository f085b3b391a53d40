"""Flows that make only the moves allowed at each node."""
