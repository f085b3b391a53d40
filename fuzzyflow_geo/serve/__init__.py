"""Questions asked on the map: a local server for the report's own page."""
