"""The conditions of ``--where``."""
