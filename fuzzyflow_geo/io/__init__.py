"""Reading and writing files, and downloading from OpenStreetMap."""
