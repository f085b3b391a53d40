"""Changes to a network that a question is asked under."""
