import numpy as np
import pytest
import shapely

import fuzzyflow_geo as ff
from tests.samples import flow, lines, network, stations

ENDS = {"A": (0, 0), "B": (4000, 3000)}


def on_line(*shares):
    return [(4000 * share, 3000 * share) for share in shares]


@pytest.mark.parametrize("seed", range(8))
def test_stacked_lines_are_as_long_as_their_union(seed):
    random = np.random.default_rng(seed)
    shares = [np.sort(random.random(random.integers(2, 30))) for _ in range(4)]
    paths = [on_line(0, 1), *(on_line(*path[:: random.choice([1, -1])]) for path in shares)]
    built = network(lines(*(paths[i] for i in random.permutation(5))), ENDS)
    assert flow(built) == 1
    assert built.sections["length_m"].sum() == pytest.approx(5000, rel=1e-3)


@pytest.mark.parametrize(("crs", "grid"), [(4326, 1e-6), (4326, 1e-7), (3857, 0.01), (2263, 0)])
def test_a_densified_copy_counts_once_after_rounding(crs, grid):
    line = lines(on_line(0, 1)).to_crs(crs).geometry[0]
    copy = shapely.set_precision(line.segmentize(line.length / 70).reverse(), grid)
    drawn = lines(on_line(0, 1), on_line(0, 1)).to_crs(crs).set_geometry([line, copy], crs=crs)
    built = ff.read_network(drawn, stations=stations(ENDS), capacity=1)
    assert flow(built) == 1
    assert any("Counted once" in warning for warning in built.warnings)


def test_routes_that_share_track_but_no_vertex_join_there():
    drawn = lines([(0, 0), (4000, 0)], [(0, 3000), (1000, 0), (3000, 0), (4000, 3000)])
    places = {"A": (0, 0), "B": (4000, 3000), "C": (1500, 0), "D": (2500, 0)}
    built = network(drawn, places)
    assert (flow(built), flow(built, "C", "D")) == (1, 1)


@pytest.mark.parametrize("apart", [0.2, 1, 4])
def test_parallel_tracks_stay_two(apart):
    drawn = lines([(0, 0), (4000, 0)], [(0, 0), (1000, apart), (3000, apart), (4000, 0)])
    assert flow(network(drawn, {"A": (1500, 0), "B": (2500, 0)})) == 2


@pytest.mark.parametrize("radius", [190, 2500, 10_000])
def test_a_tangent_turnout_keeps_its_whole_length(radius):
    curve = [(1000 + x, x * x / (2 * radius)) for x in range(0, 400, 5)]
    drawn = lines([(0, 0), (1000, 0), (4000, 0)], curve)
    built = network(drawn, {"A": (0, 0), "B": (4000, 0)})
    assert built.sections["length_m"].sum() == pytest.approx(drawn.length.sum() / 0.9996, abs=0.5)
    assert not built.warnings


def test_a_tunnel_right_under_a_line_is_another_track():
    drawn = lines(on_line(0, 1), on_line(0, 0.5, 1), tunnel=["no", "yes"])
    assert flow(network(drawn, ENDS)) == 2
