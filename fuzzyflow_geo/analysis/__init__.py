"""Questions asked of a rail network, and their results."""
