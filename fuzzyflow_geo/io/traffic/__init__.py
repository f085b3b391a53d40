"""Timetables and counts of today's trains."""
