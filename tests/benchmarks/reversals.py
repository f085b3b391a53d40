"""What ``--reversals stations`` costs in time, and how often it changes an answer."""

import json
from contextlib import suppress

import numpy as np

import fuzzyflow_geo as ff
from tests.benchmarks.britain import ENDS, FILE, command
from tests.benchmarks.measure import Row, Unavailable, at_most, side_by_side
from tests.samples import RAIL_DATA

LONDON = RAIL_DATA / "london" / "gis_osm_railways_free_1.shp"
LONDON_STATIONS = [LONDON.with_name(f"gis_osm_transport{kind}_free_1.shp") for kind in ("", "_a")]
REGIONS = {
    "pomerania": (RAIL_DATA / "pomerania" / "overpass.json", None),
    "poland": (RAIL_DATA / "poland" / "plrailmap.osm", None),
    "cologne": (RAIL_DATA / "cologne" / "cologne-railway.osm.pbf", None),
    "london": (LONDON, LONDON_STATIONS),
    "britain": (FILE, None),
}
PAIRS = 20


def reversals(folder):
    london = LONDON, "--stations", LONDON_STATIONS[0], "--stations", LONDON_STATIONS[1]
    for title, source, (origin, destination) in (
        ("britain", (FILE,), ENDS),
        ("london", london, ("West Drayton", "Orpington")),
    ):
        question = "maxflow", *source, "--from", origin, "--to", destination, "--json"
        plain, ruled = side_by_side(
            command(*question), command(*question, "--reversals", "stations"), repeats=3
        )
        most, less = (json.loads(run.answer)["flow"]["exact"]["mode"] for run in (plain, ruled))
        if not 0 < less <= most:
            raise SystemExit(f"{title}: the flow is {most}, and {less} with the rule.")
        yield at_most(f"{title}, `--reversals stations`", "the plain run", ruled, plain, 5)


def reversing_pairs(folder):
    if not RAIL_DATA.exists():
        raise Unavailable("no rail-data in the folder that FUZZYFLOW_DATA names")
    for title, (source, stations) in REGIONS.items():
        network = ff.read_network(source, stations=stations)
        reverse = lower = 0
        for ends, plain in _connected_pairs(network):
            reverse += any("reverses away" in warning for warning in plain.warnings)
            ruled = ff.max_flow(network, *ends, reversals="stations")
            lower += ruled.flow.mode < plain.flow.mode * (1 - 1e-7)
        figures = f"{reverse} reverse away from a station, {lower} carry less"
        yield Row(f"{title}, {PAIRS} random pairs", "`--reversals stations`", figures, "", "", None)


def _connected_pairs(network):
    names = network.stations.query("on_track").drop_duplicates("name", keep=False)["name"]
    draw, found = np.random.default_rng(1), 0
    while found < PAIRS:
        ends = draw.choice(names.to_numpy(), 2, replace=False)
        with suppress(ff.InputError):  # The two stand too close to be told apart.
            if (plain := ff.max_flow(network, *ends)).flow.mode:
                found += 1
                yield ends, plain
