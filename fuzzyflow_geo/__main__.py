"""``python -m fuzzyflow_geo``."""

from fuzzyflow_geo.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
