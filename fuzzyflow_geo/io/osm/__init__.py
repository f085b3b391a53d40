"""OpenStreetMap files, downloads and layer exports."""
