"""Write lines.shp and stations.shp beside this script, from the package's copy of the tables."""

from pathlib import Path

from fuzzyflow_geo.io.kuzbass import lines, stations

if __name__ == "__main__":
    for name, frame in (("lines", lines()), ("stations", stations())):
        # A fixed date keeps the files the same from run to run.
        frame.to_file(Path(__file__).with_name(f"{name}.shp"), DBF_DATE_LAST_UPDATE="2026-01-01")
