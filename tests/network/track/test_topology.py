import geopandas as gpd
import networkx as nx
import pytest
import shapely
from pyproj import Geod

import fuzzyflow_geo as ff
from tests.samples import flow, layer, lines, network, stations

MAIN = [(0, 0), (4000, 0)]
ENDS = {"A": (0, 0), "B": (4000, 0)}
CORNER = {"A": (0, 0), "B": (2000, 2000)}


def test_lines_join_at_a_shared_inner_vertex():
    drawn = lines([(0, 0), (2000, 0), (4000, 0)], [(2000, -2000), (2000, 0), (2000, 2000)])
    assert flow(network(drawn, CORNER)) == 1


def test_a_crossing_is_a_bridge():
    result = ff.max_flow(network(lines(MAIN, [(2000, -2000), (2000, 2000)]), CORNER), "A", "B")
    assert result.flow.mode == 0
    assert "only cross" in result.warnings[0]


@pytest.mark.parametrize("offset", [0, 0.7, -0.7], ids=["touching", "short", "overshooting"])
def test_a_loose_end_joins_the_middle_of_another_line(offset):
    built = network(lines(MAIN, [(2000, offset), (2000, 2000)]), CORNER)
    assert flow(built) == 1
    assert any("Joined 1 loose end" in text for text in built.warnings + built.notes)


def test_a_turnout_joins_at_a_shallow_angle():
    drawn = lines(MAIN, [(1000, 0.4), (1200, 10), (2000, 2000)])
    assert flow(network(drawn, CORNER)) == 1


def test_a_junction_drawn_as_a_tangent_joins():
    drawn = lines(MAIN, [(1000, 0.54), (1150, 0.54), (1500, 25), (2000, 2000)])
    assert flow(network(drawn, CORNER)) == 1


def test_an_end_joins_a_long_line_that_is_straight_only_in_its_own_crs():
    drawn = lines([(0, 0), (90_000, 0)], [(45_000, 0.5), (45_000, 9000)])
    assert flow(network(drawn, {"A": (0, 0), "B": (45_000, 9000)})) == 1


def test_a_gap_is_explained_and_the_suggested_snap_bridges_it():
    drawn = lines([(0, 0), (1000, 0)], [(1031.5, 0), (2000, 0)], [(2012, 0), (4000, 0)])
    result = ff.max_flow(network(drawn, ENDS), "A", "B")
    assert result.flow.mode == 0
    assert "--snap 32 would join them" in result.warnings[0]
    assert "31.5 m" in result.warnings[0]
    assert [flow(network(drawn, ENDS, snap=snap)) for snap in (31, 32)] == [0, 1]


@pytest.mark.parametrize(("apart", "snap"), [(0.8, 1), (4, 5), (4, 50)])
@pytest.mark.parametrize("stagger", [0, 3, 700])
def test_snapping_never_fuses_parallel_tracks(apart, snap, stagger):
    drawn = lines(
        [(0, 2000), (1000, 0), (4000, 0)], [(0, 4000), (1500, apart), (4000 - stagger, apart)]
    )
    assert flow(network(drawn, {"A": (0, 2000), "B": (0, 4000)}, snap=snap)) == 0


def test_a_gap_in_double_track_is_closed_track_by_track():
    drawn = lines(
        *([(0, y), (2000, y)] for y in (0, 4)),
        *([(2010, y), (4000, y)] for y in (0, 4)),
        capacity=[9, 1, 1, 9],
    )
    assert flow(network(drawn, ENDS, snap=20)) == 2


def test_every_arm_of_a_loosely_drawn_junction_is_joined():
    arms = (
        [(0, 0), (1999.9, 0)],
        [(2000.1, 0), (4000, 0)],
        [(2000, 0.5), (2000, 2000)],
        [(2000, -0.6), (2000, -900)],
    )
    assert flow(network(lines(*arms), CORNER)) == 1


def test_a_ring_with_a_gap_closes_on_itself():
    ring = [(2000.5, 0), (4000, 0), (4000, 3000), (0, 3000), (0, 0), (2000, 0)]
    assert flow(network(lines(ring), ENDS)) == 2


@pytest.mark.parametrize("gap", [0, 0.3])
def test_lines_that_end_together_are_a_loose_end(gap):
    branch = [(2000, gap), (2000, 900), (2000, 2000)]
    directed = lines(MAIN, branch, branch[::-1], direction=["both", "forward", "forward"])
    forked = lines(MAIN, branch, [(2000, gap), (3000, 2000)])
    assert [flow(network(drawn, CORNER)) for drawn in (directed, forked)] == [1, 1]


def test_a_line_that_is_split_where_it_crosses_another_is_still_a_bridge():
    drawn = lines(MAIN, [(2000, -2000), (2000, 0)], [(2000, 0), (2000, 2000)])
    assert flow(network(drawn, CORNER)) == 0


def test_parallel_tracks_are_not_fused_at_a_turnout():
    other = [(0, 4000), (1500, 4), (2999, 4)], [(2999, 4), (4000, 4)], [(2999, 4), (3500, 500)]
    drawn = lines([(0, 2000), (1000, 0), (3000, 0)], *other)
    assert flow(network(drawn, {"A": (0, 2000), "B": (0, 4000)}, snap=5)) == 0


def test_a_line_in_two_files_with_different_crs_counts_once():
    drawn = lines([(0, 0), (1234, 567), (4000, 0)])
    assert (
        flow(ff.read_network([drawn, drawn.to_crs(3857)], stations=stations(ENDS), capacity=1)) == 1
    )


def test_parallel_lines_add():
    assert flow(network(lines(MAIN, [(0, 0), (2000, 500), (4000, 0)], capacity=[3, 3]), ENDS)) == 6


@pytest.mark.parametrize(
    ("columns", "expected", "reported"),
    [
        ({"capacity": [3, 3]}, 3, True),
        ({"capacity": [3, 4]}, 7, False),
        ({"capacity": [3, None]}, 3, True),
        ({"capacity": [3, 3], "direction": ["forward", "backward"]}, 3, True),
        ({"capacity": [3, 3], "direction": ["forward", "forward"]}, 3, False),
        ({"capacity": [3, 3], "direction": ["forward", "both"]}, 6, False),
    ],
)
def test_a_stretch_drawn_twice(columns, expected, reported):
    built = network(lines(MAIN, MAIN[::-1], **columns), ENDS)
    assert flow(built) == expected
    assert any("drawn twice" in warning for warning in built.warnings) == reported


def test_routes_that_overlap_in_part_count_that_part_once():
    shared = [(1000, 0), (2000, 0), (3000, 0)]
    built = network(lines([(0, 50), *shared, (4000, 50)], [(0, -50), *shared, (4000, -50)]), ENDS)
    assert flow(built) == 1
    assert ff.check_network(built).findings["kind"].tolist() == ["duplicate"]


def test_splitting_copies_capacity_and_divides_cost():
    built = network(
        lines(MAIN, capacity=["45±8"], cost=["100±20"], owner=["us"]), ENDS | {"C": (1000, 30)}
    )
    columns = built.sections[["capacity", "cap_min", "cost", "cost_max"]].to_numpy()
    assert columns.ravel() == pytest.approx([45, 37, 25, 30, 45, 37, 75, 90], rel=1e-4)
    assert built.sections[["id", "owner"]].to_numpy().tolist() == [["0/1", "us"], ["0/2", "us"]]


def test_multi_part_lines_are_not_bridged_and_points_are_reported():
    parts = shapely.MultiLineString([[(0, 0), (1000, 0), (1000, 0)], [(3000, 0), (4000, 0)]])
    built = network(layer([parts, shapely.LineString([(5, 5), (5, 5)])]), ENDS)
    assert flow(built) == 0
    assert any("no length" in warning or "one point" in warning for warning in built.warnings)


@pytest.mark.parametrize("latitude", [0, 55, 78])
@pytest.mark.parametrize(
    "crs", ["EPSG:4326", "EPSG:3857", "EPSG:4087", "ESRI:54009", "+proj=utm +zone=33 +units=us-ft"]
)
def test_lengths_and_distances_are_true_metres(latitude, crs):
    geod = Geod(ellps="WGS84")

    def place(east, north):
        lon, lat, _ = geod.fwd(15, latitude, 90, east)
        return geod.fwd(lon, lat, 0, north)[:2]

    drawn = [
        [place(0, 0), place(500, 0)],
        [place(500.9, 0), place(1000, 0)],
        [place(1001.1, 0), place(1500, 0)],
    ]
    spots = {"A": place(0, 199), "B": place(1000, -199), "C": place(1500, 0), "far": place(-201, 0)}
    built = ff.read_network(
        gpd.GeoDataFrame(geometry=shapely.linestrings(drawn), crs=4326).to_crs(crs),
        stations=gpd.GeoDataFrame(
            {"name": list(spots)}, geometry=shapely.points(list(spots.values())), crs=4326
        ),
    )
    assert built.sections["length_m"].sum() == pytest.approx(1498, abs=0.01)
    assert built.sections["cost"].sum() == pytest.approx(1.498, abs=1e-5)
    assert built.stations["on_track"].tolist() == [True, True, True, False]
    assert (flow(built) > 0, flow(built, "A", "C") > 0) == (True, False)


def test_several_files_in_different_crs_make_one_network():
    west, east = (
        lines([(0, 0), (2000, 0)], capacity=[5]),
        lines([(2000, 0), (4000, 0)], CAPACITY=["3±1"]),
    )
    built = ff.read_network(
        [west, east.to_crs(4326)],
        stations=layer([shapely.Point(0, 0), shapely.Point(4000, 0)], name=["A", "B"]),
    )
    assert ff.max_flow(built, "A", "B").flow.low == 2


def test_a_clipped_line_keeps_its_share_of_the_cost():
    drawn = gpd.GeoDataFrame(
        {"cost": [100]}, geometry=[shapely.LineString([(0, 0), (1, 0)])], crs=4326
    )
    assert ff.read_network(drawn, bbox="-1,-1,0.25,1").sections["cost"].tolist() == pytest.approx(
        [25]
    )


def test_to_networkx_gives_the_same_flow(kuzbass):
    graph = kuzbass.to_networkx()
    node = {name: node for node, names in graph.nodes(data="stations") for name in names}
    assert graph.number_of_edges() == 18
    assert (
        nx.maximum_flow_value(nx.DiGraph(graph), node["Kemerovo"], node["Novosibirsk-Glavny"]) == 50
    )
