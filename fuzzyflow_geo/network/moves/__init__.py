"""Which moves the track allows, and where its gauge changes."""
