import numpy as np
import pytest
from pyproj import CRS

from fuzzyflow_geo.network.track.ground import WGS84, Ground

GROUND = Ground(CRS(4326))


@pytest.mark.parametrize("longest", [1, 100, 4000, 10_000, 15_000_000])
def test_distances_are_geodesics_to_a_micrometre(longest):
    draw = np.random.default_rng(longest)
    start = draw.uniform([-180, -90], [180, 90], (5000, 2))
    start[:4] = [0, 90], [179.99999, -16], [30, 0], [-180, -90]
    bearing, metres = draw.uniform([0, 0], [360, longest], (5000, 2)).T
    end = np.column_stack(WGS84.fwd(*start.T, bearing, metres)[:2])
    assert np.abs(GROUND.distances(start, end) - metres).max() < 1e-6


@pytest.mark.parametrize("point", [(10, 90.001), (np.inf, 50), (10, np.nan)])
def test_a_point_off_the_map_is_at_no_known_distance(point):
    near = np.array([[10.0, 89.999]])
    assert np.isnan(GROUND.distances(np.array([point], dtype=float), near)).all()
