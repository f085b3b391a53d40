"""Results as maps, text, JSON and layers."""
