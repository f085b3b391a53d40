"""What the map report holds, and how it becomes a page."""
