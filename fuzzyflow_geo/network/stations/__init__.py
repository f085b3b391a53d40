"""Stations, their stops on the track, and finding them by name."""
