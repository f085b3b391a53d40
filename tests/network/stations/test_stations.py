import pytest
import shapely

import fuzzyflow_geo as ff
from tests.samples import flow, layer, lines, network, stations

MAIN = [(0, 0), (4000, 0)]
ENDS = {"A": (0, 0), "B": (4000, 0)}


def test_a_station_is_every_track_within_its_radius():
    drawn = lines(*([(-900, y), (4900, y)] for y in (5, 9, 150, 250)))
    assert [flow(network(drawn, ENDS, station_radius=radius)) for radius in (7, 100, 200, 300)] == [
        1,
        2,
        3,
        4,
    ]


def test_cost_does_not_depend_on_how_a_line_is_cut():
    pieces = lines(*([(x, 0), (x + 50, 0)] for x in range(-500, 4500, 50)))
    result = ff.min_cost_flow(network(pieces, {"A": (10, 20), "B": (4010, 20)}), "A", "B", demand=1)
    assert result.cost.mode == pytest.approx(4, rel=1e-3)


CROSSING = lines(MAIN, [(2000, -2000), (2000, 2000)], capacity=[9, 9])
AT_CROSSING = {
    "A": (0, 0),
    "Cross": (2010, 10),
    "B": (2000, 2000),
    "East": (4000, 0),
    "South": (2000, -2000),
}


def test_a_station_does_not_join_its_tracks():
    assert flow(network(CROSSING, AT_CROSSING)) == 0


def test_a_throughput_joins_a_stations_tracks_and_is_shared_by_them():
    built = network(CROSSING, stations(AT_CROSSING, Throughput=[None, "5±1", None, None, None]))
    result = ff.max_flow(built, ["A", "South"], ["B", "East"])
    assert (flow(built), result.flow.low, flow(built, "Cross", ["B", "East"])) == (5, 4, 5)
    assert result.bottlenecks[["kind", "from"]].to_numpy().tolist() == [["station", "Cross"]]


@pytest.mark.parametrize(
    "shape", [shapely.box(-600, 190, 600, 900), shapely.LineString([(0, 190), (0, 1500)])]
)
def test_a_station_with_an_extent_is_measured_from_its_edge(shape):
    places = [stations({"A": shape}), stations({"B": (4000, 0)})]
    built = [
        ff.read_network(lines(MAIN), stations=places, capacity=1, station_radius=radius)
        for radius in (200, 180)
    ]
    assert [flow(each) for each in built] == [1, 0]


def test_a_neighbours_throughput_is_no_way_round_a_stations_own():
    drawn = lines(
        [(0, 0), (2140, 0)], [(2140, 0), (4000, 0)], [(2140, 0), (2140, 2000)], capacity=[50] * 3
    )
    places = stations(
        {"M": (2000, 0), "N": (2300, 0), "C": (2140, 2000)}, throughput=[100, 7, None]
    )
    assert [flow(network(drawn, places), *pair) for pair in ("NC", "CN")] == [7, 7]


def test_narrow_track_that_the_radius_passes_over_is_pointed_out():
    drawn = lines(
        [(0, 0), (150, 0)], [(150, 0), (4000, 0)], [(150, 0), (150, 900)], capacity=[5, 50, 50]
    )
    wide, narrow = (
        ff.max_flow(network(drawn, ENDS, station_radius=radius), "A", "B") for radius in (200, 100)
    )
    assert (wide.flow.mode, narrow.flow.mode) == (50, 5)
    assert "about 50 at 200 m" in narrow.warnings[0]
    assert "about 5 at 100 m" in wide.warnings[0]


@pytest.mark.parametrize("path", [[(-900, 0), (4900, 0)], [(4900, 1), (-900, 0)]])
def test_trains_stop_at_the_middle_of_a_long_platform(path):
    platforms = {name: shapely.box(x - 300, 5, x + 300, 9) for name, (x, _) in ENDS.items()}
    assert ff.max_flow(network(lines(path), platforms), "A", "B").likeliest.cost == pytest.approx(
        4, rel=1e-3
    )


def test_lists_serve_as_names_and_ids():
    places = layer([shapely.Point(place) for place in ENDS.values()], name=[["A", "Alpha"], ["B"]])
    result = ff.max_flow(network(lines(MAIN, id=[[1, 2]]), places), "Alpha", "B")
    assert result.bottlenecks[["id", "from", "to"]].to_numpy().tolist() == [["1;2", "A", "B"]]


def test_features_with_one_name_that_lie_together_are_one_station():
    built = network(
        lines(MAIN, [(0, 600), (4000, 100)]), [("A", (0, 0)), ("a", (0, 600)), ("B", (4000, 50))]
    )
    assert (len(built.stations), flow(built)) == (2, 2)


NAMESAKES = [("Mill", (0, 0)), ("Mill", (3000, 0)), ("B", (4000, 0))]


def test_namesakes_are_listed_and_can_be_chosen():
    built = network(lines(MAIN), stations(NAMESAKES, code=["M1", "M2", "B"]))
    with pytest.raises(ff.InputError, match=r"(?s)2 stations.*Mill#1.*9\.00000,.*code M1.*Mill#2"):
        flow(built, "Mill")
    lengths = [
        ff.max_flow(built, name, "B").routes["length_m"][0] for name in ("Mill#1", "Mill#2", "m2")
    ]
    assert lengths == pytest.approx([4000, 1000, 1000], rel=1e-3)
    with pytest.raises(ff.InputError, match="no 'Mill#3'"):
        flow(built, "Mill#3")
    assert ff.matrix(built).names == ["Mill#1", "Mill#2", "B"]


def test_the_only_namesake_on_the_track_is_taken_with_a_warning():
    result = ff.max_flow(network(lines(MAIN), [("A", (0, 9000)), *ENDS.items()]), "A", "B")
    assert result.flow.mode == 1
    assert "took the one on the track" in result.warnings[0]


def test_a_station_off_the_track_gives_no_flow_and_the_radius_that_reaches_it():
    places = {"A": (0, 333), "B": (4000, 0)}
    result = ff.max_flow(network(lines(MAIN), places), "A", "B")
    assert result.flow.high == 0
    assert "--station-radius 340" in result.warnings[0]
    assert flow(network(lines(MAIN), places, station_radius=340)) == 1


def test_stations_on_one_junction_are_refused():
    drawn = lines([(0, 0), (100, 0)], [(100, 0), (200, 0)], [(100, 0), (100, 900)])
    with pytest.raises(ff.InputError, match=r"cannot be told apart.*--station-radius"):
        flow(network(drawn, {"A": (0, 0), "B": (200, 0)}))


NAMES = [
    "Gdańsk Główny",
    "Köln Süd",
    "Новосибирск-Главный",
    "横浜",
    "St. Mary's",
    "Bar",
    "BAR ",
    "Bär",
    "三崎口",
]


@pytest.fixture(scope="module")
def named():
    places = [(name, (2000 * at, 0)) for at, name in enumerate(NAMES)]
    columns = {
        "name:en": [None, "Cologne South", None, "Yokohama", *[None] * 5],
        "uic_ref": [7.0, *[None] * 8],
    }
    return network(lines([(0, 0), (30_000, 0)]), stations(places, **columns))


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("gdansk glowny", "Gdańsk Główny"),
        ("GDAŃSK-GŁÓWNY", "Gdańsk Główny"),
        ("Gdan\u0301sk\u00a0Główny", "Gdańsk Główny"),
        ("7", "Gdańsk Główny"),
        ("Koeln Sued", "Köln Süd"),
        ("cologne south", "Köln Süd"),
        ("Novosibirsk Glavny", "Новосибирск-Главный"),
        ("новосибирск главный", "Новосибирск-Главный"),
        ("yokohama", "横浜"),
        ("st marys", "St. Mary's"),
        ("Bar", "Bar"),
        ("BAR", "BAR"),
        ("bär", "Bär"),
    ],
)
def test_names_match_loosely_and_an_exact_match_wins(named, text, name):
    assert ff.max_flow(named, text, "三崎口").journey.origin_names == [name]


@pytest.mark.parametrize(
    ("text", "hint"), [("Gdansk Glowna", "Gdańsk Główny"), ("Köln", "Köln Süd"), ("横滨", "横浜")]
)
def test_a_near_miss_is_suggested_never_guessed(named, text, hint):
    with pytest.raises(ff.InputError, match=f"No station is called.*Did you mean '{hint}'"):
        flow(named, text, "Bar")


def test_positions_need_no_stations():
    built = ff.read_network(lines(MAIN), capacity=3)
    start, end = (
        layer([shapely.Point(1000, 50), shapely.Point(3000, 0)])
        .to_crs(4326)
        .get_coordinates()
        .to_numpy()
    )
    result = ff.max_flow(built, tuple(start), f"{end[0]}, {end[1]}")
    assert result.routes[["flow", "length_m"]].to_numpy().ravel() == pytest.approx(
        [3, 2000], rel=1e-3
    )
    assert len(built.sections) == 1
    with pytest.raises(ff.InputError, match="longitude comes first"):
        ff.max_flow(built, tuple(start[::-1]), tuple(end))
    with pytest.raises(ff.InputError, match="has no stations"):
        ff.max_flow(built, "A", tuple(end))


def test_the_name_column_is_detected_or_the_candidates_are_listed():
    points = [shapely.Point(place) for place in ENDS.values()]
    assert flow(network(lines(MAIN), layer(points, LIBELLE=["A", "B"], commune=["x", "y"]))) == 1
    vague = layer(points, N02_003=["line", "line"], N02_005=["A", "B"], N02_001=["11", "12"])
    with pytest.raises(
        ff.InputError, match=r"--name-field, from: N02_003 .*N02_005 \(such as 'A'\)\.$"
    ):
        network(lines(MAIN), vague)
    assert flow(network(lines(MAIN), vague, name_field="n02_005")) == 1


def test_stations_keep_their_own_attributes():
    built = network(lines(MAIN), stations(ENDS, on_track=[7, 8], platforms=[2, 3]))
    assert built.stations[["on_track", "src_on_track", "platforms"]].to_numpy().tolist() == [
        [True, 7, 2],
        [True, 8, 3],
    ]
