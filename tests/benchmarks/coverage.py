"""Fit the default profile's high ends to real traffic, and check them on other operators.

Run it as python -m tests.benchmarks.coverage.
"""

import math

import numpy as np
import pandas as pd

import fuzzyflow_geo as ff
from fuzzyflow_geo.fuzzy.levels import HIGH, MODE
from fuzzyflow_geo.network.corridors.carrying import Carrying
from fuzzyflow_geo.network.values.profile import Profile
from tests.samples import RAIL_DATA, REAL_DATA

TRAFFIC = REAL_DATA / "traffic"
KANAGAWA = RAIL_DATA / "kanagawa"
FIGURES = Profile.named().corridors


def japan():
    """Neighbouring stations. Every operator that runs in or next to Kanagawa is `held_out`."""
    pairs = pd.read_csv(TRAFFIC / "japan-sections.csv")
    near = pairs["from_lon"].between(138.9, 139.8) & pairs["from_lat"].between(35.1, 35.68)
    return pairs.assign(held_out=pairs["operator"].isin(pairs["operator"][near]))


def fit(pairs):
    """Each high end is the least round hundred that covers the busiest pair."""
    single = pairs[pairs["track_class"] == "single"]
    minutes = single["km"] * unknown_pace()[HIGH] + FIGURES.passing_minutes[0]
    busiest = {
        "double_track": pairs["trains"][pairs["track_class"] == "multiple"].max(),
        "unknown_tracks": pairs["trains"].max(),
        "usable_minutes": (single["trains"] * minutes).max(),
    }
    return {name: 100 * math.ceil(value / 100) for name, value in busiest.items()}


def unknown_pace():
    return FIGURES.minutes_per_km(np.full((3, 1), np.nan))


def single_track(km):
    """As rated where stations are `km` apart, and neither loops nor speeds are known."""
    return FIGURES.single_track(np.minimum(km, FIGURES.unseen_loops_km[::-1]) * unknown_pace())


def tables():
    """For each group of counts: its name, the trains, and their assumed low, mode and high."""
    pairs = japan()
    for held_out, name in ((False, "Japan, fitted"), (True, "Japan, other operators")):
        own = pairs[pairs["held_out"] == held_out]
        single, double = (own[own["track_class"] == kind] for kind in ("single", "multiple"))
        yield f"{name}: single", single["trains"], single_track(single["km"].to_numpy())
        yield f"{name}: two or more tracks", double["trains"], FIGURES.double_track
        unknown = FIGURES.either_kind(single_track(own["km"].to_numpy()))
        yield f"{name}: tracks withheld", own["trains"], unknown
    canada = pd.read_csv(TRAFFIC / "canada-sections.csv")
    single, more = canada[canada["tracks"] == 1], canada[canada["tracks"] > 1]
    yield "Canada: single, stations far apart", single["trains"], single_track(np.array([np.inf]))
    yield "Canada: two or more tracks", more["trains"], FIGURES.double_track


def kanagawa(every=1):
    """The trains, and the maximum flow with no options, between neighbouring stations."""
    network = ff.read_network(
        KANAGAWA / "N02-19_RailroadSection2.shp",
        stations=KANAGAWA / "N02-19_Station2.shp",
        name_field="N02_005",
    )
    stations = network.stations.to_crs(4326).drop_duplicates("name", keep=False)
    place = stations[stations["on_track"]].set_index("name").geometry
    pairs = japan()
    for end in ("from", "to"):
        # A namesake elsewhere in Japan is another station.
        east, north = (pairs[end].map(axis) for axis in (place.x, place.y))
        pairs = pairs[np.hypot(east - pairs[f"{end}_lon"], north - pairs[f"{end}_lat"]) < 0.01]
    busiest = pairs[pairs["from"] != pairs["to"]].groupby(["from", "to"])["trains"].max()[::every]
    flows = [ff.max_flow(network, *ends).flow for ends in busiest.index]
    return busiest, np.array([[flow.low, flow.mode, flow.high] for flow in flows]).T


def polregio(source):
    """One operator's weekday trains, and the capacity, on each corridor that it uses."""
    loaded = ff.read_network(source, traffic=TRAFFIC / "polregio.zip", date="2025-09-16")
    trains = loaded.corridors.reduce(np.fmax, loaded.lines.values.traffic[MODE])
    # Loading traffic raises assumed capacities to it, so these come from the empty railway.
    empty = ff.read_network(source)
    return trains[trains > 0], Carrying(empty)(empty.lines.values.capacity)[:, trains > 0]


def shares_within(trains, capacity):
    return (np.asarray(trains) <= capacity).mean(axis=1)


def main():
    pairs = japan()
    for name, value in fit(pairs[~pairs["held_out"]]).items():
        print(f"{name}: fitted {value}, in the profile {getattr(FIGURES, name)[HIGH, 0]:g}")
    print("\n| Counts | Number | Within the mode | Within the high end |\n|---|---|---|---|")
    for name, trains, capacity in (
        *tables(),
        ("Kanagawa, maximum flows", *kanagawa()),
        ("Polregio, Pomerania", *polregio(RAIL_DATA / "pomerania" / "overpass.json")),
        ("Polregio, Poland", *polregio(RAIL_DATA / "poland" / "plrailmap.osm")),
    ):
        _, mode, high = shares_within(trains, capacity)
        print(f"| {name} | {len(trains):,} | {mode:.1%} | {high:.1%} |")


if __name__ == "__main__":
    main()
