"""Triangular fuzzy numbers, the spread scale and α-cuts."""
