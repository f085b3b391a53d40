"""Corridors on drawn layouts, against what a planner sees and against networkx."""

import random
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

import fuzzyflow_geo as ff
from fuzzyflow_geo.network.corridors.carrying import BACK, ONWARD, Carrying, corridor_cost
from fuzzyflow_geo.network.corridors.finding.find import find_corridors
from fuzzyflow_geo.network.stations.places import with_points
from tests.oracle import random_railway
from tests.samples import VALLEY, lines, network, stations

A_B = {"A": (0, 2), "B": (10_000, 2)}


def along(y, *xs):
    return [(x, y) for x in xs]


def listing(built):
    """Each corridor as its two ends in order of the alphabet, its tracks and its kilometres."""
    table = built.corridor_names.table(built.corridors.each(np.arange(len(built.corridors))))
    return sorted(
        (*sorted([start, end]), int(tracks), round(length / 1000))
        for _, start, end, length, tracks in table.fillna({"tracks": -1}).itertuples(index=False)
    )


def test_two_tracks_with_crossovers_a_loop_and_a_siding_are_one_corridor():
    drawn = lines(
        along(0, 0, 2000, 5000, 5800, 7000, 10_000),
        along(4, 0, 2060, 7060, 8000, 10_000),
        [(2000, 0), (2060, 4)],
        [(7000, 0), (7060, 4)],
        [(5000, 0), (5060, -5), (5740, -5), (5800, 0)],
        [(8000, 4), (8060, 9), (8400, 9)],
    )
    built = network(drawn, A_B)
    assert listing(built) == [("A", "B", 2, 10)]
    outside = built.lines.track.line[built.corridors.of_section < 0]
    assert outside.tolist() == [5]


def test_a_branch_off_one_track_ends_the_corridor_on_both():
    drawn = lines(
        along(0, 0, 10_000), along(4, 0, 4000, 10_000), [(4000, 4), (4300, 40), (7000, 4000)]
    )
    built = network(drawn, A_B | {"C": (7000, 4000)})
    junction = "junction 4 km from A"
    assert listing(built) == [("A", junction, 2, 4), ("B", junction, 2, 6), ("C", junction, 1, 5)]


def test_users_do_not_see_where_a_track_was_cut_for_a_corridor():
    drawn = lines(
        along(0, 0, 10_000), along(4, 0, 4000, 10_000), [(4000, 4), (4300, 40), (7000, 4000)]
    )
    built = network(drawn, A_B | {"C": (7000, 4000)})
    assert built.lines.continues.sum() == 1
    sections = built.sections
    assert sections["id"].tolist() == ["0", "1/1", "1/2", "2"]
    assert sections["length_m"].to_numpy() == pytest.approx(sections.length, rel=1e-3)
    assert built.to_networkx().number_of_edges() == 8
    assert ff.max_flow(built, "A", "B", close="line:0").flow.mode == 1


def test_tracks_side_by_side_need_no_station_or_crossover():
    built = ff.read_network(lines(along(0, 0, 8000), along(4, 30, 8000), along(8, 0, 7950)))
    assert [row[2:] for row in listing(built)] == [(3, 8)]


def test_another_route_between_the_same_stations_is_another_corridor():
    drawn = lines(along(0, 0, 10_000), along(4, 0, 10_000), [(0, 4), (5000, 2500), (10_000, 4)])
    assert listing(network(drawn, A_B)) == [("A", "B", 1, 11), ("A", "B", 2, 10)]


def test_lines_that_only_cross_at_a_station_do_not_meet_there():
    drawn = lines(along(0, -5000, 5000), along(4, -5000, 5000), [(0, -5000), (0, 5000)])
    built = network(drawn, {"X": (0, 0), "W": (-5000, 0), "N": (0, 5000)})
    assert len(set(built.corridors.site_of_node[built.nodes_of([0])])) == 2


@pytest.mark.parametrize(
    ("single", "counts"), [(150, [2]), (3000, [1, 2, 2])], ids=["lead", "single line"]
)
def test_a_lead_keeps_the_count_and_a_single_line_is_told_apart(single, counts):
    drawn = lines(
        along(0, 0, 3500, 3500 + single, 10_000),
        [(0, 4), (3440, 4), (3500, 0)],
        [(3500 + single, 0), (3560 + single, 4), (10_000, 4)],
    )
    assert sorted(row[2] for row in listing(network(drawn, A_B))) == counts


@pytest.mark.parametrize("end", 4000 + np.arange(8) / 700)
def test_a_second_track_that_ends_at_a_buffer_stop_leaves_a_line_single(end):
    drawn = lines(along(0, 0, 10_000), [(0, 4), (end, 4)])
    assert {row[2] for row in listing(network(drawn, A_B))} == {1}


def test_a_passing_loop_leaves_a_line_single():
    loop = [(4000, 0), (4060, 5), (4900, 5), (4960, 0)]
    drawn = lines(along(0, 0, 4000, 4960, 10_000), loop, service=[None, "siding"])
    built = network(drawn, A_B)
    assert listing(built) == [("A", "B", 1, 10)]
    assert built.track_count.all_abreast.tolist() == [1, 2, 1, 2]


def test_a_chord_belongs_to_the_curved_line_between_its_ends():
    curve = [(x, 2000 * np.sin(np.pi * x / 10_000)) for x in range(0, 10_001, 100)]
    drawn = lines(*pairwise(curve), [curve[0], curve[-1]])
    built = network(drawn, {"A": curve[0], "M": curve[50], "B": curve[-1]}, drawn="tracks")
    assert [row[:3] for row in listing(built)] == [("A", "M", 2), ("B", "M", 2)]


def test_on_a_layer_of_routes_a_corridor_is_a_stretch(kuzbass):
    assert kuzbass.corridors.drawn == "routes"
    assert len(kuzbass.corridors) == 16
    assert np.isnan(kuzbass.track_count.tracks).all()
    sections = kuzbass.corridors.members
    assert Carrying(kuzbass)(kuzbass.model.capacity) == pytest.approx(
        kuzbass.model.capacity[:, sections]
    )
    assert corridor_cost(kuzbass) == pytest.approx(kuzbass.model.cost[:, sections])


def test_the_kind_of_layer_is_said_and_can_be_overruled():
    drawn = lines(along(0, 0, 10_000), along(4, 0, 10_000))
    assert any("draw each track" in note for note in network(drawn, A_B).notes)
    assert listing(network(drawn, A_B, drawn="routes")) == [("A", "B", -1, 10)] * 2
    assert listing(network(lines(along(0, 0, 10_000)), A_B, drawn="tracks")) == [("A", "B", 1, 10)]


def test_a_position_ends_corridors_as_a_station_does():
    built = network(lines(along(0, 0, 10_000), along(4, 0, 10_000)), A_B)
    point = stations({"P": (3000, 2)}).to_crs(4326).geometry[0]
    text = f"{point.x:.6f},{point.y:.6f}"
    assert listing(with_points(built, [text])) == [(text, "A", 2, 3), (text, "B", 2, 7)]


def test_a_saved_network_has_the_same_corridors(tmp_path):
    source = ff.read_network(VALLEY)
    ff.save_network(source, tmp_path / "net.gpkg")
    saved = ff.read_network(tmp_path / "net.gpkg")
    every = np.arange(len(source.corridors))
    assert listing(saved) == listing(source)
    assert saved.corridor_names.ids(every) == source.corridor_names.ids(every)
    assert saved.sections["id"].tolist() == source.sections["id"].tolist()


def test_neighbours_with_the_same_figures_merge_into_one_row():
    places = {name: (5000 * nth, 0) for nth, name in enumerate("ABCD")}
    built = network(lines(along(0, 0, 15_000)), places)
    rows = built.corridors.rows(np.arange(3), np.array([7, 7, 9]), np.zeros(3, dtype=bool))
    table = built.corridor_names.table(rows)
    assert sorted(zip(table["from"], table["to"], strict=True)) == [("C", "A"), ("D", "C")]
    assert [shape.length for shape in built.corridors.geometry(rows)] == pytest.approx(
        table["length_m"], rel=1e-3
    )


def random_main_line(seed):
    """Two to four tracks with random crossovers, cuts, directions and capacities."""
    draw = random.Random(seed)
    count = draw.randint(2, 4)
    nodes = [{0, 20_000, *draw.sample(range(5, 20_000, 10), 4)} for _ in range(count)]
    paths = []
    for x in draw.sample(range(400, 19_600, 200), draw.randint(0, 14)):
        one = draw.randrange(count - 1)
        one, other = draw.sample([one, one + 1], 2)
        nodes[one].add(x)
        nodes[other].add(x + 60)
        paths.append([(x, 4 * one), (x + 60, 4 * other)])
    paths += [along(4 * y, *ends) for y, xs in enumerate(nodes) for ends in pairwise(sorted(xs))]
    paths = [path[:: draw.choice([1, -1])] for path in paths]
    capacity = [draw.randint(1, 50) for _ in paths]
    direction = draw.choices(["both", "forward", "closed"], [20, 2, 1], k=len(paths))
    return count, paths, capacity, direction


@pytest.mark.parametrize("seed", range(25))
def test_a_corridor_carries_what_networkx_finds_on_its_tracks(seed):
    count, paths, capacity, direction = random_main_line(seed)
    built = network(
        lines(*paths, capacity=capacity, direction=direction), {"A": (0, 4), "B": (20_000, 4)}
    )
    assert listing(built) == [("A", "B", count, 20)]
    assert (built.corridors.of_section == 0).all()

    graph, end = nx.DiGraph(), {0: "A", 20_000: "B"}
    graph.add_nodes_from("AB")
    for path, limit, way in zip(paths, capacity, direction, strict=True):
        tail, head = (end.get(point[0], point) for point in path)
        for arc in [(tail, head), (head, tail)][: ["closed", "forward", "both"].index(way)]:
            graph.add_edge(*arc, capacity=limit)
    first, last = built.corridor_names.sites(np.append(built.corridors.tail, built.corridors.head))
    found = [Carrying(built, way=way)(built.model.capacity[1])[0] for way in (ONWARD, BACK)]
    assert found == [nx.maximum_flow_value(graph, *ends) for ends in ((first, last), (last, first))]
    result = ff.max_flow(built, first, last)
    assert built.corridors.net_flow(result.likeliest.flow) == pytest.approx([found[0]])


@pytest.mark.parametrize("drawn", ["routes", "tracks"])
@pytest.mark.parametrize("seed", range(15))
def test_a_corridor_ends_only_at_its_own_sites(seed, drawn):
    built = random_railway(seed).network()
    cut, corridors = find_corridors(built.lines, built.stops, drawn)
    held = corridors.members
    own, span = corridors.of_section[held], corridors.span[:, held]
    site = corridors.site_of_node[np.array([cut.track.tail[held], cut.track.head[held]])]
    at_an_end = (site == corridors.tail[own]) | (site == corridors.head[own])
    assert (at_an_end == np.isin(span, (0, 1))).all()
    assert (site == np.where(span == 0, corridors.tail[own], corridors.head[own]))[at_an_end].all()
    assert drawn == "tracks" or len(held) == cut.track.section_count


def scribble(seed):
    """A few lines on a coarse grid, at scales from a yard to a region, with rings and stubs."""
    draw = random.Random(seed)
    step = draw.choice([3, 40, 300, 4000])
    grid = [(x * step, y * draw.choice([4, step])) for x in range(5) for y in range(3)]
    paths = [draw.sample(grid, draw.randint(2, 4)) for _ in range(draw.randint(1, 9))]
    paths = [path + path[:1] * (len(path) > 2 and draw.random() < 0.2) for path in paths]
    places = dict(zip("ABC", draw.sample(grid, draw.randint(0, 3)), strict=False))
    return lines(*paths), stations(places) if places else None


@pytest.mark.parametrize("drawn", ["routes", "tracks"])
@pytest.mark.parametrize("seed", range(30))
def test_any_drawing_has_corridors_with_track_shapes_and_capacities(seed, drawn):
    drawing, places = scribble(seed)
    built = ff.read_network(drawing, stations=places, drawn=drawn, station_radius=20)
    corridors = built.corridors
    assert (np.diff(corridors.starts) > 0).all()
    assert (corridors.site_of_node[built.stops.node] >= 0).all()
    assert len(set(built.corridor_names.ids(np.arange(len(corridors))))) == len(corridors)
    assert np.isfinite(built.model.capacity).all()
    assert np.isfinite(ff.corridors(built).corridors["capacity"]).all()
    assert built.sections["length_m"].sum() == pytest.approx(built.lines.track.length.sum())


def test_tracks_that_leave_the_region_unevenly_all_carry():
    drawn = lines(along(0, 0, 10_000), along(4, 0, 10_000), along(8, 0, 8700))
    built = network(drawn, {"A": (0, 2)})
    assert [row[2:] for row in listing(built)] == [(3, 10)]
    assert Carrying(built)(built.model.capacity[1]).tolist() == [3]


def test_a_saved_network_finds_its_corridors_again_when_sections_are_left_out(tmp_path):
    ff.save_network(ff.read_network(VALLEY), tmp_path / "net.gpkg")
    main_line = ff.read_network(tmp_path / "net.gpkg", where="usage = 'main'")
    assert [row[2] for row in listing(main_line)] == [2] * 4
