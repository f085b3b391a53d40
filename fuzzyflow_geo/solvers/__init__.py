"""Flows on plain arrays, with no geometry."""
