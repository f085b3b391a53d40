import geopandas as gpd
import pytest
import shapely

import fuzzyflow_geo as ff
from tests.samples import ENDS, VALLEY, corners, flow, lines, network


@pytest.fixture(scope="module")
def valley():
    return ff.read_network(VALLEY, capacity=1)


def test_a_file_with_every_kind_of_change(kuzbass, tmp_path):
    gpd.GeoDataFrame(geometry=[shapely.box(85.9, 54.8, 86.2, 54.85)], crs=4326).to_crs(
        3857
    ).to_file(tmp_path / "flood.gpkg")
    (tmp_path / "flood.toml").write_text(
        'name = "Flood"\n[[close]]\narea = "flood.gpkg"\n'
        '[[capacity]]\nline = "x9-x11"\nset = "20+-2"\n'
        '[[link]]\nfrom = 871107\nto = "Inskaya"\ncapacity = "5+-1"\ncost = 40\n'
    )
    result = ff.max_flow(kuzbass, *ENDS, scenario=tmp_path / "flood.toml")
    assert corners(result.flow) == (22, 25, 28)
    moved = result.moved_flow()[0].set_index("id")[["flow_before", "flow"]]
    assert moved.loc[["x5-x6", "new Topki – Inskaya"]].to_numpy().tolist() == [[22, 0], [0, 5]]
    assert {path.name for path in result.network.inputs} >= {"flood.toml", "flood.gpkg"}
    assert flow(kuzbass, *ENDS) == 50


def test_closing_a_stretch_closes_all_its_tracks_and_nothing_beyond(valley):
    closed = {"close": [{"from": "Westhaven", "to": "Alder Junction"}]}
    assert flow(valley, "Westhaven", "Eastgate", scenario=closed) == 0
    assert flow(valley, "Alder Junction", "Eastgate", scenario=closed) == flow(
        valley, "Alder Junction", "Eastgate"
    )


def test_a_capacity_is_for_all_tracks_together(valley):
    stretch = {"from": "Westhaven", "to": "Alder Junction"}
    changes = [{"set": 9}, {"add": 9}, {"set": 0.5}]
    flows = [
        flow(valley, *stretch.values(), scenario={"capacity": [stretch | change]})
        for change in changes
    ]
    assert flows == [9, 11, 0.5]


def test_adding_to_a_line_of_mixed_tracks_adds_just_that():
    paths = [(0, 0), (2000, 0)], [(0, 4), (1700, 4), (2000, 0)], [(2000, 0), (4000, 0)]
    built = network(lines(*paths, capacity=[10, 15, 100]), {"A": (0, 0), "B": (4000, 0)})
    assert flow(built, scenario={"capacity": [{"from": "A", "to": "B", "add": 10}]}) == 35


def test_a_stretch_takes_in_tracks_that_reach_further_into_its_stations():
    paths = [(0, 0), (3801, 0), (4500, 0)], [(0, 4), (4500, 4)], [(3801, 0), (3900, -900)]
    built = network(lines(*paths), {"A": (0, 0), "B": (4000, 0)})
    assert flow(built, scenario={"close": [{"from": "A", "to": "B"}]}) == 0


@pytest.mark.parametrize(("bulge", "left"), [(900, 0), (9000, 1)])
def test_a_second_direct_line_is_part_of_a_stretch_unless_it_is_a_detour(bulge, left):
    built = network(
        lines([(0, 0), (4000, 0)], [(0, 0), (2000, bulge), (4000, 0)]),
        {"A": (0, 0), "B": (4000, 0)},
    )
    result = ff.max_flow(built, "A", "B", scenario={"close": [{"from": "A", "to": "B"}]})
    assert result.flow.mode == sum("1 longer way" in warning for warning in result.warnings) == left


def test_a_link_reaches_every_track_of_its_stations():
    drawn = lines(
        *([(0, y), (2000, y)] for y in (0, 4, 8)), [(5000, 0), (7000, 0)], capacity=[1, 1, 1, 9]
    )
    built = network(drawn, {"A": (0, 0), "M": (2000, 0), "N": (5000, 0), "B": (7000, 0)})
    link = {"from": "M", "to": "N", "capacity": 5, "one_way": True}
    result = ff.min_cost_flow(built, "A", "B", demand=3, scenario={"link": [link]})
    assert (result.max_flow.mode, result.baseline.flow.mode) == (3, 0)
    assert result.cost.mode == pytest.approx(21, rel=1e-3)
    assert flow(built, "B", "A", scenario={"link": [link]}) == 0
    assert flow(built, scenario={"link": [link], "close": [{"station": "M"}]}) == 0


def test_each_ranked_closure_is_what_its_scenario_gives(valley):
    ends = "Westhaven", "Eastgate"
    ranked = ff.closures(valley, *ends).closures
    assert set(ranked["kind"]) == {"stretch", "station"}
    for row in ranked.itertuples():
        closed = {"station" if row.kind == "station" else "line": row.id}
        assert flow(valley, *ends, scenario={"close": [closed]}) == row.flow


def test_fragments_are_spoken_of_as_one_stretch():
    pieces = [[(x, 0), (x + 500, 0)] for x in range(0, 4000, 500)]
    built = network(lines(*pieces, [(1000, 0), (1000, 700)]), {"A": (0, 0), "B": (4000, 0)})
    for table in (
        ff.max_flow(built, "B", "A").bottlenecks,
        ff.closures(built, "B", "A").closures,
        ff.upgrades(built, "B", "A", add=1).upgrades,
    ):
        assert table[["from", "to"]].to_numpy().tolist() == [["B", "A"]]
        assert table.geometry[0].coords[0][0] == 504_000


def test_a_target_is_met_where_no_single_upgrade_gains():
    drawn = lines([(0, 0), (2000, 0)], [(2000, 0), (4000, 0)], capacity=[5, 5], works=[30, 70])
    built = network(drawn, {"A": (0, 0), "M": (2000, 0), "B": (4000, 0)})
    result = ff.upgrades(built, "A", "B", add=3, target=8, price="works")
    assert result.upgrades.empty
    assert result.expansions[["from", "add", "price"]].to_numpy().tolist() == [
        ["M", 3, 210],
        ["A", 3, 90],
    ]
    assert "already carries" in str(ff.upgrades(built, "A", "B", target=5))


@pytest.mark.parametrize(
    ("scenario", "cause"),
    [
        ({"close": [{"station": "Topky2"}]}, "close 1: No station is called 'Topky2'.*Topki"),
        ({"close": [{"from": "Topki"}]}, "close 1: to is missing"),
        ({"close": [{"station": "Topki", "line": "x1-x2"}]}, "exactly one of"),
        ({"close": [{"line": "x0"}]}, "No line has the id 'x0'"),
        ({"closed": []}, "'closed' is not known"),
        ({"name": "idle"}, "changes nothing"),
        ({"capacity": [{"station": "Topki", "add": 1}]}, "no throughput to add to"),
        ({"capacity": [{"line": "x1-x2", "set": -1}]}, "capacity 1: capacity '-1' is negative"),
        ({"link": [{"from": "Topki", "to": "Topki", "capacity": 1}]}, "to itself"),
    ],
)
def test_faulty_scenarios_name_the_entry(kuzbass, scenario, cause):
    with pytest.raises(ff.InputError, match=cause):
        ff.max_flow(kuzbass, *ENDS, scenario=scenario)
