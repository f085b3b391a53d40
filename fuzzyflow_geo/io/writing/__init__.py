"""Writing one file in one format, and making sure that all of it arrived."""
