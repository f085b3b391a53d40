"""``python -m fuzzyflow_geo``."""

from fuzzyflow_geo.cli.main import start

if __name__ == "__main__":
    start()
