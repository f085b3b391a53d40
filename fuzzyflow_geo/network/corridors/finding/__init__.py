"""Telling from the drawing which tracks run together."""
