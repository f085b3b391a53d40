"""The other views, and awkward networks, in a real browser."""

import geopandas as gpd
import pytest
from shapely import LineString, Point

import fuzzyflow_geo as ff
from fuzzyflow_geo.phrases import figure
from tests.samples import ENDS

WEST_EAST = (10, 50), (10.3, 50)


def railway(lines, stations, **options):
    """Lines as lists of longitude and latitude, and stations by name."""
    points = list(map(Point, stations.values()))
    return ff.read_network(
        gpd.GeoDataFrame(geometry=list(map(LineString, lines)), crs=4326),
        stations=gpd.GeoDataFrame({"name": list(stations)}, geometry=points, crs=4326),
        **options,
    )


def straight(count, **options):
    places = {f"S{nth}": (10 + nth / 50, 50) for nth in range(count)}
    return railway([list(places.values())], places, **options)


@pytest.fixture(scope="module")
def broken():
    lines = [[(10, 50), (10.5, 50)], [(10.5003, 50), (11.2, 50)]]
    stations = {"West": (10, 50), "East": (11.2, 50), "Near": (10.2, 50.005), "Far": (12, 52)}
    return railway(lines, stations, capacity=10)


def test_a_stretch_with_one_name_for_both_ends_is_not_a_journey(show):
    # Both junctions lie 5 km east of West, and a few metres apart.
    joints = (10.07, 50), (10.0701, 50)
    sidings = [
        [joint, (joint[0], 50.01), end] for joint, end in zip(joints, WEST_EAST, strict=True)
    ]
    network = railway(
        [[WEST_EAST[0], *joints, WEST_EAST[1]], *sidings],
        dict(zip(("West", "East"), WEST_EAST, strict=True)),
        capacity=10,
    )
    name = "track at junction 5 km from West"
    closures = ff.closures(network, "West", "East")
    assert str(closures).startswith(f"The worst closure is {name}.")
    assert show(closures).rows("closures")[0][0] == name

    report = show(ff.max_flow(network, "West", "East"))
    assert [title for title, _ in report.rows("bottlenecks")] == [name]
    report.click_row("bottlenecks")
    report.page.click(".leaflet-popup-close-button")
    report.click_map(Point(10.07005, 50))
    assert report.text(".popup h3") == name
    assert "Length" in report.facts()


def test_closures_are_ranked_as_in_the_result(show, kuzbass):
    result = ff.closures(kuzbass, *ENDS)
    report = show(result)
    assert report.headline() == ["18", "20", "23"]
    report.page.click('[data-block="closures"] .more')
    rows = report.rows("closures")
    assert rows[0][0] == "Kemerovo – Predkombinat"
    assert [value for _, value in rows] == [
        f"−{figure(loss)}" if loss else "0" for loss in result.corridors["loss"]
    ]
    report.click_row("closures", [title for title, _ in rows].index("Ishanovo"))
    assert report.facts() == {"Maximum flow then": "28 (23 to 33) trains/day"}


def test_closures_with_a_demand_show_added_cost_or_that_it_does_not_fit(show, kuzbass):
    result = ff.closures(kuzbass, *ENDS, demand=24)
    report = show(result)
    values = [value for _, value in report.rows("closures")][:9]
    added = map(result.added_cost, result.ranked[: len(values)])
    assert values == ["No fit" if cost == float("inf") else f"+{figure(cost)}" for cost in added]
    assert values[0] == "No fit" != values[-1]


def test_upgrades_show_what_binds_next_and_the_plan(show, kuzbass):
    result = ff.upgrades(kuzbass, *ENDS, add=10, target=60)
    report = show(result)
    assert report.rows("upgrades") == [
        ("Ishanovo – Proektnaya", "+10"),
        ("Predkombinat – Yurga I + Blokpost 149 km – Novosibirsk-Glavny", "+10"),
        ("Blokpost 149 km – Sokur", "+5"),
        ("Topki – Proektnaya", "+3"),
    ]
    assert [value for _, value in report.rows("plan")] == [
        f"+{figure(added)}" for added in result.expansions["add"]
    ]
    assert ["Best upgrade", "49", "60", "69"] in report.table()
    assert report.headline() == list(map(figure, (60, result.flow.mode, result.flow.high)))
    report.click_row("upgrades")
    assert report.facts()["Next limit"] == "Proektnaya – Inskaya, Blokpost 149 km – Sokur"
    assert "Single upgrade" in report.legend()


def test_a_run_of_equally_narrow_corridors_is_one_upgrade(show):
    report = show(ff.upgrades(straight(80, capacity=7), "S0", "S79", add=5))
    assert report.rows("upgrades") == [("S0 – S79", "+5")]


def test_the_bottlenecks_are_shown_when_no_upgrade_helps(show):
    limit = {"set_capacity": ["S1=3", "S2=3"]}
    report = show(ff.upgrades(straight(4, capacity=7), "S0", "S3", add=5, **limit))
    assert [capacity for _, capacity in report.rows("bottlenecks")] == ["3"]
    assert "Throughput of S1 set to 3" in report.text('[data-block="changes"]')


def test_the_heat_map_follows_the_control_the_keyboard_and_the_map(show, kuzbass):
    result = ff.matrix(kuzbass)
    report, side = show(result), len(result.names)
    cell = report.page.locator(".heat canvas").bounding_box()["width"] / side
    row, column = (cell * (result.names.index(name) + 0.5) for name in ENDS)
    report.page.click(".heat canvas", position={"x": column, "y": row})
    assert report.text(".reading") == "50 trains/day (41 to 59 over all cases)"
    assert f"To: {ENDS[1]}" in [label["text"] for label in report.labels()]
    report.page.press("#level", "Home")
    assert report.text(".reading").startswith("41 ")

    low = result.pairs.set_index(["from", "to"])["low"]
    report.page.press(".heat", "ArrowLeft")
    assert report.text(".reading").startswith(f"{figure(low[ENDS[0], 'Sokur'])} ")
    report.click_map(kuzbass.stations.set_index("name").geometry["Proektnaya"])
    assert report.facts()["From Kemerovo"].startswith(f"{figure(low[ENDS[0], 'Proektnaya'])} ")
    report.page.get_by_text("Show the flows from here").click()
    assert report.texts(".lines .chosen") == ["Proektnaya"]


@pytest.mark.parametrize(("count", "named"), [(100, 100), (160, 0)])
def test_large_matrices_stay_usable_and_print_on_a_page(show, count, named):
    report = show(ff.matrix(straight(count, capacity="7±2")))
    assert len(report.texts(".lines span")) == named
    report.page.get_by_label("To (column)").select_option(label="S99")
    assert report.text(".reading") == "7 trains/day (5 to 9 over all cases)"
    assert report.printed_pages("A4") == 1


def test_a_few_pairs_are_a_list(show, kuzbass):
    report = show(ff.matrix(kuzbass, pairs=[ENDS, ("Sokur", "Topki")]))
    report.page.press("#level", "End")
    assert report.rows("matrix") == [(" → ".join(ENDS), "59"), ("Sokur → Topki", "0")]
    report.click_row("matrix", 1)
    assert {"From: Sokur", "To: Topki"} <= {label["text"] for label in report.labels()}


def test_a_zero_flow_opens_on_the_gap(show, broken):
    report = show(ff.max_flow(broken, "West", "East"))
    assert "not connected" in report.text('[data-block="notice"]')
    assert "Gap of 21.5 m" in [label["text"] for label in report.labels()]
    assert report.shows(Point(10.5, 50)) and not report.shows(Point(10, 50))
    report.page.get_by_text("Reset view").click()
    assert report.shows(Point(10, 50))


def test_a_station_off_the_track_is_shown_with_the_nearest_line(show, broken):
    report = show(ff.max_flow(broken, "West", "Far"))
    assert report.texts('[data-block="breaks"] .title') == ["Far"]
    assert report.shows(Point(12, 52)) and report.shows(Point(11.2, 50))
    assert report.search("Near") == []


def test_the_quality_view_lists_pieces_and_findings(show, broken):
    result = ff.check_network(broken)
    report = show(result)
    assert report.headline() == ["2", "58.3%", "2"]
    assert [title for title, _ in report.rows("pieces")] == ["Piece 1", "Piece 2"]
    assert set(result.findings["detail"]) <= set(report.texts(".row .title"))
    assert "Station far off" not in report.legend()
    report.page.click('[data-block="farOff"] summary')
    report.page.locator("#legend").get_by_text("Station far off").wait_for()
    report.click_row("pieces", 1)
    assert report.shows(Point(10.2, 50)) and not report.shows(Point(11, 50))


def test_a_line_across_the_180th_meridian_is_drawn_in_one_piece(show):
    places = {"A": (179.5, 66), "B": (-179.5, 66)}
    report = show(ff.max_flow(railway([list(places.values())], places, capacity=3), "A", "B"))
    assert report.zoom() > 8
    assert {"From: A", "To: B"} <= {label["text"] for label in report.labels()}


def test_lines_with_no_stations_can_be_asked_by_position(show):
    lines = gpd.GeoDataFrame(geometry=[LineString([(10, 50), (11, 50)])], crs=4326)
    network = ff.read_network(lines)
    assert show(ff.check_network(network)).page.locator("#search").count() == 0
    report = show(ff.max_flow(network, (10, 50), (11, 50)))
    report.click_map(Point(10.3, 50))
    assert report.facts()["Capacity"].endswith("assumed")


def test_the_page_words_figures_as_python_does(show):
    flows = [0.03125, 0.3125, 0.4375, 0.00123456, 0.9996, 1.125, 1.375, 2.675, 10.005, 1234567.891]
    places = {f"{end}{nth}": (10 + "AB".index(end), 40 + nth) for nth in range(10) for end in "AB"}
    lines = [LineString([places[f"A{nth}"], places[f"B{nth}"]]) for nth in range(10)]
    network = ff.read_network(
        gpd.GeoDataFrame({"capacity": flows}, geometry=lines, crs=4326),
        stations=gpd.GeoDataFrame(
            {"name": list(places)}, geometry=list(map(Point, places.values())), crs=4326
        ),
    )
    result = ff.matrix(network, pairs=[(f"A{nth}", f"B{nth}") for nth in range(10)])
    shown = [value for _, value in show(result).rows("matrix")]
    assert shown == list(map(figure, result.pairs["mode"]))
