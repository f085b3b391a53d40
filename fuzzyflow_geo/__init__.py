"""Rail capacity planning under uncertainty."""

__version__ = "1.0.0"
