"""The line between two stations, which is what ``A..B`` means in a table or a scenario."""
