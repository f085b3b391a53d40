"""A railway that is moved by a hair keeps its ratings."""

import geopandas as gpd
import numpy as np
import pytest

import fuzzyflow_geo as ff
from tests.network.rating.railways import build
from tests.samples import RAIL_DATA

MASSACHUSETTS = RAIL_DATA / "massachusetts"


def capacities(network):
    return network.sections[["cap_min", "capacity", "cap_max"]].to_numpy()


def with_a_ring_at_the_points(hair):
    """Two tracks run into one for 300 m, and a small ring of track hangs where they meet."""
    paths = [
        [(-400, 0), (5000, 0), (5300, 0), (12_400, 0)],
        [(-400, 4), (4950, 4), (5000, 0)],
        [(5300, 0), (5350, 4), (12_400, 4)],
        [(5000, 0), (5000, -60), (5020, -60), (5000, 0)],
    ]
    parts = [([(x + hair, y) for x, y in path], {}) for path in paths]
    return build(parts, {"A": 0, "B": 12_000})


def test_track_that_lies_just_where_the_count_changes_has_one_rating():
    first, *others = (capacities(with_a_ring_at_the_points(step * 1e-7)) for step in range(20))
    for other in others:
        assert other == pytest.approx(first, rel=1e-6)


@pytest.mark.skipif(
    not MASSACHUSETTS.exists(), reason="no real data in the folder that FUZZYFLOW_DATA names"
)
def test_a_real_railway_keeps_its_ratings():
    lines, stations = (gpd.read_file(MASSACHUSETTS / f"TRAINS_{n}.shp") for n in ("ARC", "NODE"))

    def moved(hair):
        own = [frame.set_geometry(frame.translate(hair, hair)) for frame in (lines, stations)]
        return capacities(ff.read_network(own[0], stations=own[1], where="TYPE = 1"))

    assert np.allclose(moved(1e-5), moved(0), rtol=1e-6)
