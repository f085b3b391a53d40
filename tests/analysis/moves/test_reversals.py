import pytest

import fuzzyflow_geo as ff
from fuzzyflow_geo.analysis.moves.spots import station_reversals
from tests.samples import ENDS, flow, lines, network, stations

POINTS = (5000, 0)
PLACES = {"A": (0, 0), "B": (9000, 900), "C": (9000, 0)}
SWITCH = [PLACES["A"], POINTS], [POINTS, (5300, 20), PLACES["B"]], [POINTS, PLACES["C"]]
LEGS = {name: PLACES[name] for name in "BC"}
RULES = "anywhere", "stations", "none"


def flows(built, origin="B", destination="C", **options):
    return [flow(built, origin, destination, reversals=rule, **options) for rule in RULES]


def warned(result, text):
    return any(text in warning for warning in result.warnings)


@pytest.fixture(scope="module")
def switch():
    return network(lines(*SWITCH), PLACES, capacity=40)


@pytest.mark.parametrize("crs", [25832, 4326, 3857])
def test_running_to_a_station_and_back_uses_its_track_twice(crs):
    built = network(lines(*SWITCH).to_crs(crs), PLACES, capacity=40)
    assert flows(built) == [40, 20, 0]
    assert flows(built, "A", "B") == [40, 40, 40]


def test_the_track_used_twice_is_the_bottleneck(switch):
    result = ff.max_flow(switch, "B", "C", reversals="stations")
    assert result.sections["flow"].tolist() == [40, 20, 20]
    assert result.sections["bottleneck"].tolist() == [True, False, False]
    assert result.routes["via"].tolist() == [["A"]]
    assert not warned(result, "revers")
    assert result.question.endswith("(reversing only at stations)")
    assert "reverse at A" in station_reversals(result.route_list, result.spots)[0]


def test_no_flow_names_the_rule(switch):
    assert warned(ff.max_flow(switch, "B", "C", reversals="none"), "--reversals none forbids")
    with pytest.raises(ff.InfeasibleError, match="What fits is 20"):
        ff.min_cost_flow(switch, "B", "C", demand=30, reversals="stations")


def test_a_siding_with_no_station_is_no_place_to_reverse():
    assert flows(network(lines(*SWITCH), LEGS)) == [1, 0, 0]


def test_a_named_junction_or_a_typed_position_is_no_station():
    places = stations(PLACES, railway=["junction", "station", "station"])
    built = network(lines(*SWITCH), places)
    assert flows(built) == [1, 0, 0]
    point = stations({"": (2000, 0)}).to_crs(4326).geometry[0]
    assert flows(built, add_capacity=f"{point.x:.6f},{point.y:.6f}..A=1") == [1, 0, 0]


def test_a_switch_within_a_station_may_be_used_to_reverse():
    built = network(lines(*SWITCH), LEGS | {"M": (4900, 0)})
    assert flows(built) == [1, 1, 0]
    assert not warned(ff.max_flow(built, "B", "C"), "revers")


def test_a_train_turns_round_on_a_loop():
    loop = [(0, 0), (-500, 50), (-900, 400), (-1300, 0), (-900, -400), (-500, -50), (0, 0)]
    built = network(lines(*SWITCH, loop, capacity=[40, 40, 40, 7]), LEGS)
    assert flows(built) == [40, 7, 7]
    result = ff.max_flow(built, "B", "C", reversals="none")
    assert result.bottlenecks[["id", "flow"]].to_numpy().tolist() == [["3", 7]]


def test_scenarios_keep_the_rule(switch):
    assert flows(switch, close="A") == [40, 0, 0]
    result = ff.max_flow(switch, "B", "C", add_link="B..C=5", reversals="stations")
    assert (result.baseline.flow.mode, result.flow.mode) == (20, 25)
    assert flows(switch, add_link="B..A=5") == [40, 22.5, 5]


def test_chords_between_stations_ban_nothing(kuzbass):
    result = ff.max_flow(kuzbass, *ENDS, reversals="none")
    assert result.flow.mode == 50
    assert warned(result, "only straight chords")
    assert not warned(ff.max_flow(kuzbass, *ENDS), "revers")


def test_a_long_chord_that_hides_a_curve_bans_nothing():
    approach = [[(10 * at, 0), (10 * at + 10, 0)] for at in range(500)]
    assert flows(network(lines(*approach, [POINTS, (0, 3000)]), {"B": (0, 0), "C": (0, 3000)}))[2]


def test_bad_rules_are_refused(switch):
    with pytest.raises(ff.InputError, match="anywhere, stations or none"):
        ff.max_flow(switch, "B", "C", reversals="never")
    with pytest.raises(ff.InputError, match="paper"):
        ff.max_flow(switch, "B", "C", reversals="none", solver="paper")


QUESTIONS = {
    "maxflow": lambda built, *ends: ff.max_flow(built, *ends),
    "mincost": lambda built, *ends: ff.min_cost_flow(built, *ends, demand=1),
    "closures": lambda built, *ends: ff.closures(built, *ends),
    "upgrades": lambda built, *ends: ff.upgrades(built, *ends, add=5),
    "matrix": lambda built, *ends: ff.matrix(built, between=ends),
}


@pytest.mark.parametrize("ask", QUESTIONS.values(), ids=QUESTIONS)
def test_every_answer_warns_of_a_reversal_or_a_change_of_gauge(ask):
    built = network(lines(*SWITCH, gauge=[1435, 1668, 1435]), PLACES)
    both, neither = ask(built, "B", "C"), ask(built, "A", "C")
    assert warned(both, "--reversals stations")
    assert warned(both, "changes gauge")
    assert not warned(neither, "revers")
    assert not warned(neither, "gauge")


@pytest.mark.parametrize(
    ("gauges", "change"),
    [
        (["1435", None, "1668"], "1435 mm to 1668 mm"),
        (["1435", "1435;1668", "1668"], "1435 mm to 1668 mm"),
        (["standard", "1,435 mm", "narrow"], "1435 mm to narrow"),
        ([1.435, 1.435, 1.52], "1435 mm to 1520 mm"),
        (["1435", "1000;1435", "standard"], None),
        (["1520", "1524", "broad"], None),
    ],
)
def test_a_change_of_gauge_is_placed_where_the_train_can_go_no_further(gauges, change):
    drawn = lines(*([(x, 0), (x + 3000, 0)] for x in (0, 3000, 6000)), Gauge=gauges)
    spots = ff.max_flow(network(drawn, PLACES), "A", "C").spots
    assert [(spot.detail, spot.xy[0]) for spot in spots] == [(change, 506_000)] * bool(change)


def test_a_detour_is_measured_against_the_shortest_way_that_is_allowed(switch):
    assert flow(switch, "B", "C", reversals="stations", max_detour=1) == 20


@pytest.mark.parametrize("rule", RULES[1:])
@pytest.mark.parametrize(
    ("place", "reason"), [((0, 9000), "off the track"), ((0, 4000), "connected")]
)
def test_other_reasons_for_no_flow_come_first(rule, place, reason):
    built = network(lines(*SWITCH, [(0, 4000), (900, 4000)]), PLACES | {"D": place})
    result = ff.max_flow(built, "A", "D", reversals=rule)
    assert result.flow.high == 0
    assert warned(result, reason)
    assert not warned(result, "revers")
