"""Layers of lines, stations and areas from GIS files."""
