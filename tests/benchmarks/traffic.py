"""Loading timetables: a published feed against pandas, and a generated one of national size."""

import sys
import time
import warnings
import zipfile

import numpy as np
import pandas as pd

import fuzzyflow_geo as ff
from fuzzyflow_geo.io.traffic.loading import load_traffic
from tests.benchmarks.measure import Row, Run, Unavailable, agree, at_most, process, side_by_side
from tests.samples import RAIL_DATA, REAL_DATA

POLREGIO = REAL_DATA / "traffic" / "polregio.zip"
STOP_TIMES, CALLS, SIDE = 10_000_000, 20, 60
LOAD = """
import sys, geopandas, numpy, shapely, fuzzyflow_geo as ff
from fuzzyflow_geo.network.traffic.spare import corridor_traffic
side = int(sys.argv[2])
grid = numpy.stack(numpy.meshgrid(*[numpy.arange(side) / 20] * 2, indexing="ij"), axis=-1)
lines = shapely.linestrings([*grid, *grid.swapaxes(0, 1)])
places = shapely.points(grid.reshape(-1, 2))
network = ff.read_network(
    geopandas.GeoDataFrame(geometry=lines, crs=4326),
    stations=geopandas.GeoDataFrame({"name": range(side**2)}, geometry=places, crs=4326),
    traffic=sys.argv[1],
)
print(corridor_traffic(network)[1].sum())
"""


def timetable(_folder):
    """Choosing the day, reading the feed and placing its trains on a network already built."""
    if not POLREGIO.exists():
        raise Unavailable(f"no {POLREGIO.name}")

    def tables(**options):
        # Left to guess, pandas warns that ids mix numbers and text.
        with zipfile.ZipFile(POLREGIO) as feed, warnings.catch_warnings(action="ignore"):
            return [pd.read_csv(feed.open(name), **options) for name in feed.namelist()]

    for source in ("pomerania/overpass.json", "poland/plrailmap.osm"):
        network = ff.read_network(RAIL_DATA / source)
        ours, as_text, guessing = side_by_side(
            lambda network=network: _busy(lambda: load_traffic(network, [POLREGIO], None, None)),
            lambda: _busy(lambda: tables(dtype=str)),
            lambda: _busy(tables),
            repeats=9,
        )
        work = f"Loading polregio.zip on {source.partition('/')[0]}"
        yield at_most(work, "pandas reading its tables as text", ours, as_text, 3)
        yield at_most(work, "pandas guessing their types", ours, guessing, 3)


def _busy(function):
    """Both sides use one core, so its time compares them even on a busy machine."""
    start = time.process_time()
    answer = function()
    return Run(time.process_time() - start, answer)


def national_timetable(folder):
    """The worst case: every stop time is a train's, on the one day, within the network."""
    write_feed(folder)
    run = process(sys.executable, "-c", LOAD, folder, str(SIDE))
    agree(float(run.answer), STOP_TIMES // CALLS * (CALLS - 1))
    figures = f"{run.megabytes:,.0f} MB, {run.seconds:.0f} s"
    yield Row(
        f"A feed of {STOP_TIMES:,} stop times", "", figures, "", "under 2 GB", run.megabytes < 2048
    )


def write_feed(folder):
    """Trains along the lines of a grid of stations, no two of them at the same times."""
    x, y = np.divmod(np.arange(SIDE**2), SIDE)
    trips = np.arange(STOP_TIMES // CALLS)
    for name, columns in {
        "stops": {
            "stop_id": x * SIDE + y,
            "stop_name": x * SIDE + y,
            "stop_lon": x / 20,
            "stop_lat": y / 20,
        },
        "routes": {"route_id": ["r"], "route_type": 2},
        "trips": {"route_id": "r", "service_id": "s", "trip_id": [f"trip-{n}" for n in trips]},
        "calendar_dates": {"service_id": ["s"], "date": 20260303, "exception_type": 1},
    }.items():
        pd.DataFrame(columns).to_csv(folder / f"{name}.txt", index=False)
    clock = [f"{s // 3600:02}:{s // 60 % 60:02}:{s % 60:02}" for s in range(100_000)]
    with (folder / "stop_times.txt").open("w") as file:
        file.write("trip_id,arrival_time,departure_time,stop_id,stop_sequence\n")
        for trip in trips.tolist():
            nth, line = divmod(trip, 2 * SIDE)
            first = nth % (SIDE - CALLS + 1)
            for at in range(first, first + CALLS):
                stop = line * SIDE + at if line < SIDE else at * SIDE + line - SIDE
                time = clock[20 * nth + 180 * at]
                file.write(f"trip-{trip},{time},{time},{stop},{at}\n")
