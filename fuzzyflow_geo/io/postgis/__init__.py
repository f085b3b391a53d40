"""Reading layers from a PostGIS database."""
