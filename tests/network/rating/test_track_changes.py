"""Setting a corridor's tracks, against the same railway built with them."""

import numpy as np
import pytest

import fuzzyflow_geo as ff
from fuzzyflow_geo.network.rating.track_changes import (
    widened_sections,
    with_tracks,
)
from tests.network.rating.railways import DOUBLE, build, carried, flow, line, scott, single_line
from tests.samples import VALLEY

PLACES = {"A": 0, "H": 4000, "B": 12_000}


def between(network, *names):
    corridors = network.corridors
    ends = [
        np.isin(network.corridor_names.sites(end), names)
        for end in (corridors.tail, corridors.head)
    ]
    return np.flatnonzero(ends[0] & ends[1])


@pytest.mark.parametrize("old", [None, 0, 1, 2, 4])
@pytest.mark.parametrize("new", [1, 2, 3])
def test_it_gives_what_the_layer_would_with_those_tracks(old, new):
    def built(first):
        return build([line(0, 4000, tracks=first), line(4000, 12_000, tracks=1)], PLACES)

    changed = with_tracks(built(old), between(built(old), "A", "H"), new)
    assert changed.lines.values.capacity == pytest.approx(built(new).lines.values.capacity)
    assert changed.track_count.tracks.tolist() == [new, 1]
    assert carried(changed) == flow(built(new))


def test_doubling_shortens_the_run_beside_it():
    network = build(single_line(12_000, [0, 12_000]), PLACES)
    doubled = with_tracks(network, between(network, "A", "H"), 2)
    assert carried(doubled, "A", "H") == DOUBLE
    assert carried(doubled) == scott(7.7)
    assert carried(network) == scott(11.4)


def test_singling_a_pair_makes_a_single_line():
    network = build([line(0, 12_000, y=y, passenger_lines=2) for y in (0, 4)], PLACES)
    single = with_tracks(network, between(network, "H", "B"), 1)
    assert flow(single)[1] == pytest.approx(scott(8)[1], rel=2e-3)
    assert carried(single, "A", "H") == DOUBLE
    assert flow(with_tracks(network, between(network, "H", "B"), 0))[2] == 0


@pytest.mark.parametrize(("old", "new", "expected"), [(2, 3, (60, 60, 60)), (1, 2, (80, 160, 160))])
def test_a_given_capacity_is_scaled_and_becomes_assumed(old, new, expected):
    network = build([line(0, 30_000, tracks=old)], {"A": 0, "B": 25_000, "C": 30_000}, capacity=40)
    changed = with_tracks(network, between(network, "A", "B"), new)
    assert carried(changed) == expected
    assert carried(changed, "B", "C") == (40, 40, 40)
    assert changed.sections["cap_source"].tolist() == ["assumed", "given"]


def test_a_given_capacity_stays_where_the_count_is_only_confirmed_or_first_stated():
    for old in (None, 2):
        network = build([line(0, 12_000)], PLACES, capacity=40, tracks=old)
        changed = with_tracks(network, np.arange(2), 2)
        assert carried(changed) == (40, 40, 40)
        assert changed.capacity_given.all()
        assert changed.track_count.tracks.tolist() == [2, 2]


def test_a_profile_of_rules_is_scaled_in_its_own_unit(tmp_path):
    (tmp_path / "p.toml").write_text('unit = "t/h"\n[[rule]]\ncapacity = 7')
    network = build([line(0, 12_000, tracks=2)], PLACES, profile=tmp_path / "p.toml")
    assert carried(with_tracks(network, np.arange(2), 4)) == (14, 14, 14)


@pytest.mark.parametrize("count", [-1, 1.5, 41, np.nan])
def test_what_is_no_count_is_refused(count):
    with pytest.raises(ff.InputError, match="not a number of tracks"):
        with_tracks(build([line(0, 12_000)], PLACES), np.arange(1), count)


@pytest.mark.parametrize("options", [{}, {"capacity": 40}])
def test_one_more_track_widens_any_corridor(options):
    network = ff.read_network(VALLEY, **options)
    for corridor, tracks in enumerate(network.track_count.tracks):
        chosen = np.array([corridor])
        alone = with_tracks(network, chosen, tracks + 1).lines.values.capacity
        own = network.corridors.sections_of(chosen)
        assert (alone[1, own] > network.lines.values.capacity[1, own]).any()
        assert set(own) <= set(widened_sections(network, chosen))


def test_a_yard_takes_the_count_that_it_is_given():
    network = build([line(0, 12_000, y=y, service="yard") for y in (0, 4, 8)], PLACES)
    assert with_tracks(network, np.arange(2), 2).track_count.tracks.tolist() == [2, 2]
