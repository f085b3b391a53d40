"""Capacities, costs and directions: stated, or assumed from a profile."""
