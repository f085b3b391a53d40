"""The fuzzyflow-geo command."""
