"""One module for each GIS file format."""
