"""Lines joined into sections of track, measured in true metres."""
