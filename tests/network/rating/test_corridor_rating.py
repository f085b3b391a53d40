"""The default profile on small railways, against figures worked out by hand."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

from fuzzyflow_geo.network.corridors.carrying import Carrying
from fuzzyflow_geo.network.rating.speeds import speed_limits
from tests.network.rating.railways import (
    DOUBLE,
    bases,
    build,
    carried,
    flow,
    line,
    loop,
    scott,
    single_line,
)

ENDS = {"A": 0, "B": 12_000}


@pytest.mark.parametrize(
    "parts",
    [
        [line(0, 12_000, tracks=2)],
        [line(0, 12_000), line(0, 12_000, y=4)],
        [line(0, 12_000, tracks=2), line(0, 12_000, y=4, tracks=2)],
        [line(0, 12_000, maxspeed=160, usage="main"), line(0, 12_000, y=4, electrified="no")],
    ],
)
def test_double_track_has_one_rating_however_it_is_drawn(parts):
    network = build(parts, ENDS)
    assert carried(network) == DOUBLE
    assert network.sections["capacity"].nunique() == 1
    assert bases(network) == {"double track"}


@pytest.mark.parametrize("service", ["siding", "crossover", "yard", "spur"])
@pytest.mark.parametrize("ends", [(0, 12_000), (3000, 4000)])
def test_side_track_adds_nothing_and_is_no_main_line(service, ends):
    side = [(ends[0], 0), (ends[0] + 40, -5), (ends[1] - 40, -5), (ends[1], 0)]
    parts = [line(0, 3000, 4000, 12_000), line(0, 12_000, y=4)]
    network = build([*parts, (side, {"service": service, "tracks": 9})], ENDS)
    assert carried(network) == DOUBLE
    capacity = network.sections.groupby(network.sections["service"].notna())["capacity"]
    assert 0 < capacity.max()[True] < capacity.min()[False] / 2


def test_a_closed_track_does_not_pass_on_its_share():
    parts = [line(0, 12_000, direction="both"), line(0, 12_000, y=4, direction="closed")]
    assert carried(build(parts, ENDS)) == (30, 120, 300)


@pytest.mark.parametrize(
    "tags", [{"passenger_lines": 2}, {"railway:preferred_direction": "forward"}]
)
def test_a_lone_track_of_a_pair_is_no_single_line(tags):
    assert carried(build([line(0, 12_000, **tags)], ENDS, drawn="tracks")) == (30, 120, 300)


def test_untagged_tracks_that_go_their_own_ways_are_a_pair():
    apart = [(0, 0), (500, 900), (11_500, 900), (12_000, 0)], {}
    network = build([line(0, 12_000), apart], ENDS, drawn="tracks")
    assert carried(network) == DOUBLE


def test_single_track_is_rated_by_its_longest_run():
    network = build(single_line(12_000, [0, 3000, 12_000]), ENDS)
    assert carried(network) == scott(8.4)
    assert "single track, 8.4 km between loops" in bases(network)


def test_a_run_goes_on_through_halts_and_past_spurs():
    parts = single_line(12_000, [0, 12_000])
    parts[0][0].insert(3, (5000, 0))
    parts.append(([(5000, 0), (5100, 20), (8000, 2000)], {"service": "spur"}))
    network = build(parts, ENDS | {"H": 2000, "I": 9000})
    assert carried(network, "A", "H") == scott(11.4)
    assert carried(network) == scott(11.4)


def test_a_run_goes_on_through_a_junction_with_no_loop():
    parts = single_line(12_000, [0, 12_000])
    parts[0][0].insert(3, (5000, 0))
    parts.append(([(5000, 0), (5000, 20_000)], {}))
    assert carried(build(parts, ENDS | {"C": (5000, 20_000)})) == scott(11.4)


def test_a_loop_too_short_for_a_train_is_no_passing_place():
    parts = single_line(12_000, [0, 12_000])
    parts[0][0][3:3] = [(5970, 0), (6030, 0)]
    parts.append(([(5970, 0), (6000, 4), (6030, 0)], {}))
    assert carried(build(parts, ENDS)) == scott(11.4)


@pytest.mark.parametrize("options", [{"tracks": 1}, {"drawn": "tracks"}])
def test_stations_stand_in_where_no_loops_are_drawn(options):
    network = build([line(0, 12_000)], ENDS | {"H": 4000}, **options)
    assert carried(network) == (scott(3 * 8)[0], *scott(8)[1:])
    assert "single track, 8 km between stations" in bases(network)
    assert any("taken to pass at every station" in note for note in network.notes)


def test_a_double_line_nearby_is_no_sign_that_loops_are_drawn():
    double = [line(-20_000, 0), ([(-20_000, 4), (-100, 4), (0, 0)], {})]
    network = build([line(0, 12_000), *double], ENDS | {"H": 4000, "W": -20_000})
    assert flow(network, "H", "B")[1] == pytest.approx(scott(8)[1], rel=2e-3)


def test_loops_that_are_not_drawn_are_not_taken_to_be_days_apart():
    network = build([line(0, 150_000, tracks=1)], {"A": 0, "B": 150_000})
    assert carried(network) == (scott(60)[0], scott(30)[1], 3 * scott(30)[1])


def test_a_short_lead_is_no_long_single_line():
    second = [(0, 4), (5900, 4), (6000, 0)], [(6150, 0), (6250, 4), (12_000, 4)]
    network = build([line(0, 6000, 6150, 12_000), *((path, {}) for path in second)], ENDS)
    assert carried(network) == (48, 200, 500)
    assert bases(network) == {"double track", "short single lead"}


def test_unknown_tracks_cover_both_kinds():
    unknown, single = (build([line(0, 12_000)], ENDS, tracks=count) for count in (None, 1))
    low, mode, high = flow(unknown)
    assert low <= flow(single)[0]
    assert flow(single)[1] < mode < DOUBLE[1]
    assert high >= DOUBLE[2]
    assert any("--tracks" in note for note in unknown.notes)
    assert not any("--tracks" in note for note in single.notes)


@pytest.mark.parametrize("tags", [{"railway": "ferry"}, {"railway": "rail", "route": "ferry"}])
def test_a_ferry_is_no_railway_line(tags):
    network = build([line(0, 12_000, tracks=2, **tags)], ENDS, railway="rail,ferry")
    assert carried(network) == (2, 8, 24)


def test_speeds_are_added_up_along_the_run():
    parts = [line(-400, -300, 300, 6000, maxspeed=30), line(6000, 11_700, 12_300, maxspeed=90)]
    network = build([*parts, loop(0, service="siding"), loop(12_000, service="siding")], ENDS)
    assert flow(network)[1] == pytest.approx(scott(11.4, [45] * 3)[1], rel=2e-3)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ({"maxspeed": "50 mph"}, [80.47] * 3),
        ({"Speed (mph)": 50}, [80.47] * 3),
        ({"V_MAX": 80.0}, [80] * 3),
        ({"maxspeed": "60;100"}, [60, 80, 100]),
        ({"maxspeed": "60-100"}, [60, 80, 100]),
        ({"geschwindigkeit": "ab 50 bis 100 km/h"}, [50, 75, 100]),
        ({"geschwindigkeit": "bis 50 km/h"}, [25, 37.5, 50]),
        ({"maxspeed:forward": "30", "maxspeed:backward": "90"}, [45] * 3),
        ({"maxspeed": 90, "maxspeed_b": 30}, [45] * 3),
        ({"maxspeed:forward": "70"}, [70] * 3),
        *(({"maxspeed": cell}, [np.nan] * 3) for cell in ("signals", 0, -99, 999, None)),
    ],
)
def test_speeds_as_layers_write_them(cells, expected):
    found = speed_limits(pd.DataFrame([cells])).ravel()
    assert found == pytest.approx(expected, rel=1e-3, nan_ok=True)


@pytest.mark.parametrize("seed", range(8))
def test_known_tracks_keep_a_useful_range(seed):
    random = np.random.default_rng(seed)
    xs = np.cumsum(random.integers(700, 30_000, 12)).tolist()
    parts = [
        line(*ends, tracks=int(random.integers(1, 5)), maxspeed=int(random.integers(0, 250)))
        for ends in pairwise(xs)
    ]
    network = build(parts, {f"S{x}": x for x in xs[::2]})
    low, mode, high = Carrying(network)(network.lines.values.capacity)
    assert ((low > 0) & (low < mode) & (mode < high) & (high <= 3 * mode + 1e-9)).all()
    assert (high <= 600 * np.maximum(network.track_count.tracks / 2, 1)).all()
