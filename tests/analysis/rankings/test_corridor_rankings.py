"""Each row by corridor against networkx, or against solving again under its own scenario."""

import random
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest

import fuzzyflow_geo as ff
from tests.analysis.rankings.test_random_rankings import LEVELS, close, flows_of
from tests.oracle import random_question
from tests.samples import corners, lines, network


def drawn_tracks(seed, *, given=True):
    """A main line of one to three tracks with crossovers, and a single line round part of it."""
    draw = random.Random(seed)
    names = ["A", "K", "L", "M", "B"]
    paths, sidings = [], []
    for nth in range(4):
        west = 6000 * nth
        for track in range(2 if nth % 2 == 0 else draw.randint(1, 3)):
            xs = [west + x for x in (0, 60, 100, 3000, 3080, 5900, 5940, 6000)]
            ys = [5 * (track % 2), *[5 * track] * 6, 5 * (track % 2)]
            paths += [list(pair) for pair in pairwise(zip(xs, ys, strict=True))]
            if track and draw.random() < 0.7:
                sidings.append([(west + 3000, 5 * track), (west + 3080, 5 * track - 5)])
        sidings += [[(west + 60, 0), (west, 5)]] * (nth > 0)
    paths.append([(6000, 0), (9000, -4000), (15000, -4000), (18000, 0)])
    columns = {"railway": "rail", "service": [None] * len(paths) + ["crossover"] * len(sidings)}
    if given:
        modes = [draw.choice([10, 10, 10, 14, 30]) for _ in paths] + [3] * len(sidings)
        columns["capacity"] = [
            f"{m - draw.randint(0, 2)}..{m}..{m + draw.randint(0, 9)}" for m in modes
        ]
    places = {name: (6000 * nth, 0) for nth, name in enumerate(names)}
    built = network(
        lines(*paths, *sidings, **columns), places, **({} if given else {"capacity": None})
    )
    assert built.corridors.drawn == "tracks"
    return built


def question(seed):
    if seed % 2:
        return drawn_tracks(seed), "A", "B"
    railway, *ends = random_question(seed // 2)
    return railway.network(), *ends


def all_ids(built):
    return built.corridor_names.ids(np.arange(len(built.corridors)))


def lines_of(built, ids):
    chosen = np.flatnonzero(np.isin(all_ids(built), ids))
    return set(built.lines.line_ids[built.corridors.sections_of(chosen)])


@pytest.mark.parametrize("seed", range(8))
def test_closing_any_corridor_or_station_gives_what_networkx_finds(seed):
    railway, *ends = random_question(seed)
    built = railway.network()
    result = ff.closures(built, *ends)
    told = {name: effect.flow for effect in result.ranked for name in effect.part.ids}
    closings = {name: lines_of(built, [name]) for name in all_ids(built)}
    closings |= {name: railway.at_station(name) for name in railway.stations if name in told}
    for name, closed in closings.items():
        expected = (railway.without(closed).max_flow(*ends, level) for level in LEVELS)
        assert flows_of(told.get(name, result.baseline.flow)) == close(expected), name


@pytest.mark.parametrize("seed", range(3))
def test_a_closure_takes_all_of_a_corridors_tracks(seed):
    built = drawn_tracks(seed)
    result = ff.closures(built, "A", "B")
    told = {name: effect.flow for effect in result.ranked for name in effect.part.ids}
    for name in all_ids(built):
        closed = ff.max_flow(built, "A", "B", close=name).flow
        assert flows_of(told.get(name, result.baseline.flow)) == close(flows_of(closed))
    assert result.corridors["flow_max"][0] == 0


@pytest.mark.parametrize("seed", range(16))
def test_each_upgrade_is_what_its_scenario_gives(seed):
    built, *ends = question(seed)
    result = ff.upgrades(built, *ends, add="5..7..8")
    for effect in result.ranked:
        ids = effect.part.ids
        places = [",".join(ids)] if ids[0].startswith("c:") else ids
        widened = ff.max_flow(built, *ends, add_capacity=[f"{one}=5..7..8" for one in places])
        assert flows_of(effect.flow) == close(flows_of(widened.flow)), effect.part
    assert result.corridors["gain"].round(7).is_monotonic_decreasing
    best = max([result.baseline.flow.mode, *result.corridors["flow"]])
    for name in all_ids(built):
        assert ff.max_flow(built, *ends, add_capacity=f"{name}=7").flow.mode <= best + 1e-7, name


@pytest.mark.parametrize("seed", range(24))
def test_the_plan_carries_its_target(seed):
    built, *ends = question(seed)
    certainty, target = seed % 3 / 2, ff.max_flow(built, *ends).flow.mode + 5
    try:
        result = ff.upgrades(built, *ends, target=target, certainty=certainty)
    except ff.InfeasibleError as error:
        assert seed % 2 == 0 and "is the most" in str(error)
        return
    built_up = ff.max_flow(built, *ends, scenario=result.plan_scenario).flow
    assert built_up.exact.cut(1 - certainty)[0] >= target - 1e-7
    assert flows_of(result.corridor_plan.flow) == close(flows_of(built_up))
    least = result.expansions["price"].sum()
    most = least * (1.25 if built.corridors.drawn == "tracks" else 1)
    assert least - 1e-6 <= result.corridors["price"].sum() <= most + 1e-6
    if seed % 2 == 0:
        railway = random_question(seed // 2)[0]
        for row in result.corridors.itertuples():
            ids = row.ids.replace("line:", "").split(",")
            railway = railway.widened(lines_of(built, ids) | {*ids}, Fraction(row.add))
        assert railway.max_flow(*ends, -certainty) >= target - 1e-7


@pytest.mark.parametrize("seed", range(3))
def test_one_more_track_is_what_setting_the_tracks_gives(seed):
    built = drawn_tracks(seed, given=False)
    tracks = dict(zip(all_ids(built), built.track_count.tracks, strict=True))
    result = ff.upgrades(built, "A", "B")
    assert result.corridors["gain"][0] > 0
    for effect in result.ranked:
        entries = [{"corridor": name, "tracks": tracks[name] + 1} for name in effect.part.ids]
        widened = ff.max_flow(built, "A", "B", scenario={"capacity": entries})
        assert corners(effect.flow) == pytest.approx(corners(widened.flow))


def in_a_row(**columns):
    count = len(next(iter(columns.values())))
    paths = [[(9000 * nth, 0), (9000 * nth + 9000, 0)] for nth in range(count)]
    options = {} if "capacity" in columns else {"capacity": None}
    places = {f"S{nth}": (9000 * nth, 0) for nth in range(count + 1)}
    return network(lines(*paths, **columns), places, **options), "S0", f"S{count}"


def test_a_line_offers_its_narrowest_corridors_together_and_then_all_in_the_way():
    table = ff.upgrades(*in_a_row(capacity=[5, 5, 7, 50, 5]), add=4).corridors
    assert table[["kind", "gain"]].to_numpy().tolist() == [["several", 4], ["several", 2]]
    assert [len(ids.split(",")) for ids in table["ids"]] == [4, 3]


def test_like_closures_are_one_row_with_the_stations_between():
    result = ff.closures(*in_a_row(capacity=[5, 9, 7], tracks=[1, 2, 1]))
    assert result.corridors[["from", "to", "loss"]].to_numpy().tolist() == [["S0", "S3", 5]]
    assert str(result.ranked[0].part) == "S0 – S3, 1 to 2 tracks"
    assert "anywhere on S0 – S3" in result.answer
    assert len(result.closures) == 5


def test_only_the_single_track_of_a_line_is_doubled():
    result = ff.upgrades(*in_a_row(tracks=[2, 1, 1, 2]))
    assert result.corridors[["from", "to", "tracks"]].to_numpy().tolist() == [["S1", "S3", 1]]
    doubled = ff.max_flow(*in_a_row(tracks=[2, 2, 2, 2])).flow
    assert corners(result.ranked[0].flow) == corners(doubled)


def test_unknown_tracks_are_pointed_out_or_refused():
    warning = ff.upgrades(*in_a_row(name=["x", "y"])).warnings[0]
    assert "number of tracks is unknown on S0 – S2" in warning
    with pytest.raises(ff.InputError, match="unknown number of tracks"):
        ff.upgrades(*in_a_row(capacity=[5, 5]))


def test_a_ranking_is_of_the_network_with_its_scenario():
    asked = in_a_row(capacity=[5, 9])
    assert ff.closures(*asked, add_link="S0..S2=3").corridors["flow"].tolist() == [3, 5]
    best = ff.upgrades(*asked, add=1, set_capacity="S0..S1=20").corridors.iloc[0]
    assert (best["from"], best["flow"]) == ("S1", 10)


def test_a_line_that_todays_trains_overfill_first_makes_that_up():
    drawn = lines([(0, 0), (9000, 0)], capacity=[10], trains=[14])
    built = network(drawn, {"A": (0, 0), "B": (9000, 0)}, traffic="trains")
    result = ff.upgrades(built, "A", "B", add=6, target=3)
    assert result.corridors["add"][0] == result.expansions["add"][0] == 7
    assert result.corridors["gain"][1] == result.upgrades["gain"][0] == 2
    assert "not diverted" in ff.closures(built, "A", "B").warnings[0]


def test_two_ways_between_the_same_stations_are_told_apart():
    places = {"A": (0, 0), "N": (9000, 4000), "S": (9000, -4000), "B": (18000, 0)}
    paths = [[places[one], places[other]] for one, other in ("AN", "NB", "AS", "SB")]
    result = ff.upgrades(network(lines(*paths), places), "A", "B", add=1)
    assert {str(effect.part) for effect in result.ranked} == {"A – B via N", "A – B via S"}
