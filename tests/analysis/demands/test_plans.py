"""Small plans whose answers can be worked out by hand."""

import math

import pandas as pd
import pytest

import fuzzyflow_geo as ff
from tests.samples import corners, lines, network, stations

PLACES = {"A": (0, 0), "B": (10_000, 0), "C": (20_000, 0)}
A, B, C = PLACES.values()


def plan(*rows):
    return pd.DataFrame(rows, columns=["from", "to", "demand"])


def triangle(places=PLACES, **columns):
    """A line through B, and a dearer and narrower one round it."""
    columns = {"capacity": ["40..50..60", "40..50..60", "10..20..30"], "cost": [1, 1, 5]} | columns
    return network(lines([A, B], [B, C], [A, (10_000, 30_000), C], **columns), places)


def rows(table, *columns):
    return [tuple(row) for row in table[list(columns)].round(6).itertuples(index=False)]


def test_opposite_directions_share_a_line():
    result = ff.assign(triangle(), plan(("A", "C", 30), ("B", "A", 30)))
    assert corners(result.cost) == (90, 120, math.inf)
    assert corners(result.growth) == pytest.approx((50 / 60, 70 / 60, 90 / 60))
    assert corners(result.left_behind) == (0, 0, 10)
    assert (result.demand.possibility, result.demand.necessity) == (1, 0.5)
    assert rows(result.routes, "from", "flow", "unit_cost") == [
        ("A", 20, 2),
        ("A", 10, 5),
        ("B", 30, 1),
    ]
    assert list(result.routes["via"]) == [["B"], [], []]
    assert rows(result.bottlenecks, "from", "to", "saving") == [("B", "A", 3)]
    assert sorted(
        rows(result.corridors, "from", "to", "flow_on", "flow_back", "use", "demands")
    ) == [
        ("A", "C", 10, 0, 0.5, 1),
        ("B", "A", 30, 20, 1, 2),
        ("B", "C", 20, 0, 0.4, 1),
    ]
    assert any("A → C goes 3.2 times as far" in warning for warning in result.warnings)


def test_a_plan_that_fits_exactly_fits():
    result = ff.assign(triangle(), plan(("A", "C", 70 / 3), ("B", "A", 140 / 3)))
    assert result.fits
    assert (result.demand.possibility, result.demand.necessity) == (1, 0)


def test_the_most_is_carried_and_the_rest_is_blocked():
    built = network(lines([A, B], [B, C], capacity=[10, 10]), PLACES)
    result = ff.assign(built, plan(("A", "C", 8), ("A", "B", 9), ("C", "B", 6)))
    assert not result.fits
    assert rows(result.demands, "carried", "left_behind") == [(1, 7), (9, 0), (6, 0)]
    assert result.demands["blocked_at"][0] == "A – B"
    assert rows(result.bottlenecks, "gain", "blocks") == [(1, 7)]
    assert math.isinf(result.cost.low)
    assert "fits in no case" in str(result.cost)
    assert "multiplied by 0.588." in result.answer


def test_corridors_in_series_are_one_bottleneck():
    """One more train on either alone would save nothing."""
    result = ff.assign(triangle(), plan(("A", "C", 55)))
    assert rows(result.bottlenecks, "from", "to", "saving") == [("A", "C", 3)]
    assert result.bottlenecks["length_m"][0] == pytest.approx(20_000, rel=1e-3)


def test_a_saving_is_for_a_whole_train_and_not_the_first_fraction():
    result = ff.assign(triangle(), plan(("A", "C", 50.25)))
    assert rows(result.bottlenecks, "saving", "saving_max") == [(0.75, 3)]


def test_a_throughput_counts_trains_that_start_end_or_pass():
    limited = stations(PLACES, throughput=[None, 25, None])
    result = ff.assign(triangle(limited), plan(("A", "C", 20), ("B", "A", 10), ("C", "B", 5)))
    assert result.cost.mode == pytest.approx(10 * 2 + 10 * 5 + 15)
    assert rows(result.bottlenecks, "kind", "from", "saving") == [("station", "B", 3)]


def double_track():
    """Two one-way tracks, drawn side by side through three stations."""
    paths = [(-1000, 0), (21_000, 0)], [(21_000, 4), (-1000, 4)]
    return network(lines(*paths, capacity=[30, 20], direction="forward"), PLACES, drawn="tracks")


def test_each_direction_of_a_double_track_has_its_own_limit():
    result = ff.assign(double_track(), plan(("A", "C", 10), ("C", "A", 25)))
    assert rows(result.demands, "carried") == [(10,), (20,)]
    assert rows(result.corridors, "capacity", "flow", "use") == [(50, 30, 1)]
    assert any("solved on corridors" in note for note in result.network.notes)


def test_closing_a_station_closes_all_its_tracks():
    assert ff.assign(double_track(), plan(("A", "C", 10)), close="B").left_behind.mode == 10


def test_a_demand_that_the_tracks_cannot_carry_is_named():
    """The wide track changes sides at B, where there is no crossover."""
    ends = [[(x, y), (x + 10_000, y)] for y in (0, 4) for x in (0, 10_000)]
    built = network(lines(*ends, capacity=[30, 5, 5, 30]), PLACES, drawn="tracks")
    assert not any(
        "Track by track" in text for text in ff.assign(built, plan(("A", "C", 10))).warnings
    )
    warnings = ff.assign(built, plan(("A", "C", 20))).warnings
    assert any("for A → C (10 at most)" in text for text in warnings)


def test_todays_traffic_leaves_only_the_spare():
    built = network(
        lines([A, B], [B, C], capacity=[50, 50], trains=[44, 10]), PLACES, traffic="trains"
    )
    result = ff.assign(built, plan(("A", "C", 10), ("B", "C", 10)))
    assert rows(result.demands, "carried") == [(6,), (10,)]
    assert "does not fit in the spare capacity" in result.answer


def test_a_detour_limit_leaves_behind_what_would_go_far_round():
    demands = plan(("A", "C", 60))
    assert ff.assign(triangle(), demands, max_detour=3.2).fits
    assert ff.assign(triangle(), demands, max_detour=3.1).left_behind.mode == 10


@pytest.mark.parametrize("factor", [0.5, math.nan, "far"])
def test_a_detour_is_a_factor_of_one_or_more(factor):
    with pytest.raises(ff.InputError, match="max-detour"):
        ff.assign(triangle(), plan(("A", "C", 1)), max_detour=factor)


def test_a_closure_diverts_some_and_strands_others():
    result = ff.assign(
        triangle(), plan(("A", "C", 15), ("B", "A", 10), ("B", "C", 1)), close="A..B"
    )
    assert rows(result.demands, "change", "carried_before", "carried") == [
        ("diverted", 15, 15),
        ("stranded", 10, 5),
        ("", 1, 1),
    ]
    assert result.baseline.fits
    assert ("A", "B", 25, 0) in rows(result.corridors, "from", "to", "flow_before", "flow")


def test_a_new_link_and_a_new_throughput_apply():
    changes = {"add_link": "A..C=100@1", "set_capacity": "B=3"}
    result = ff.assign(triangle(), plan(("A", "C", 80), ("A", "B", 5)), **changes)
    assert rows(result.demands, "change", "carried") == [("more carried", 80), ("stranded", 3)]


def test_a_demand_with_no_route_is_named_and_the_others_are_judged_alone():
    drawn = lines([A, B], [(10_500, 0), C], capacity=[10, 10])
    result = ff.assign(network(drawn, PLACES), plan(("A", "B", 4), ("A", "C", 1)))
    assert corners(result.growth) == (0, 0, 0)
    assert result.demands["blocked_at"][1] == "no route"
    assert "the others fit up to a factor of 2.5." in result.answer
    assert "no route for 1 demand: A → C" in result.warnings[0]


def test_positions_serve_as_stations():
    built = triangle()
    middle = lines([(5000, 0), (5001, 0)]).to_crs(4326).geometry[0].coords[0]
    assert ff.assign(
        built, plan(("{:.7f},{:.7f}".format(*middle), "B", 10))
    ).cost.mode == pytest.approx(5, abs=0.01)


def test_the_plot_names_the_busiest_stations():
    pytest.importorskip("matplotlib")
    figure = ff.assign(triangle(), plan(("A", "C", 90)), close="A..B").plot()
    assert {"A", "C"} <= {text.get_text() for text in figure.axes[0].texts}
