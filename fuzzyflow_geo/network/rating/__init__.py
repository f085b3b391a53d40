"""Assuming what a corridor can carry, from its tracks."""

DEFAULT_PROFILE = "default"
PROFILE_NAMES = (DEFAULT_PROFILE, "mixed", "suburban", "heavy-freight")
