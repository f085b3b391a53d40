"""Track counts from columns, and from the drawing of real layers."""

import numpy as np
import pandas as pd
import pytest
import shapely

import fuzzyflow_geo as ff
from tests.samples import RAIL_DATA, flow, lines, network

LINE, TWIN = [(0, 0), (10_000, 0)], [(0, 4), (10_000, 4)]
A_B = {"A": (0, 0), "B": (10_000, 0)}


def tracks(drawn, /, **options):
    (count,) = network(drawn, A_B, **options).track_count.tracks
    return None if np.isnan(count) else count


@pytest.mark.parametrize(
    ("column", "cell", "count"),
    [
        ("TRACKS", 2, 2),
        ("tracks", 2.0, 2),
        ("Number of tracks", "3", 3),
        ("Number_of_", "3", 3),
        ("tracks", "2;1", 1),
        ("tracks", "['4', '2']", 2),
        ("tracks", "Double track", 2),
        ("tracks", "unknown", None),
        ("tracks", None, None),
        ("GLEISANZAHL", "Zweigleisig", 2),
        ("gleisanzahl", "eingleisig", 1),
        ("nb_voies", "Voie unique", 1),
        ("nb_voies", "Double voie", 2),
        ("liczba_torow", "dwutorowa", 2),
        ("путей", "двухпутный", 2),
        ("passenger_lines", "2", 2),
        ("name", "2", None),
    ],
)
def test_columns_as_publishers_name_and_spell_them(column, cell, count):
    assert tracks(lines(LINE, **{column: [cell]})) == count


def test_a_count_repeated_on_each_track_is_not_added_up():
    assert tracks(lines(LINE, TWIN, tracks=[2, 2])) == 2
    assert tracks(lines(LINE, TWIN, tracks=[1, 1])) == 2
    assert tracks(lines(LINE, TWIN, tracks=[4, 4], passenger_lines=[2, 2])) == 2
    paired = lines(LINE, TWIN, gleisanzahl=["zweigleisig"] * 2, richtung=[1, 2])
    assert tracks(paired, drawn="routes") == 2


@pytest.mark.parametrize(("second", "count"), [(1, 1), (None, None)])
def test_the_narrowest_part_counts(second, count):
    assert tracks(lines([(0, 0), (7000, 0)], [(7000, 0), (10_000, 0)], tracks=[2, second])) == count


def test_no_track_is_no_railway_unless_the_column_is_set_aside():
    drawn = lines(LINE, TRACKS=[0])
    built = network(drawn, A_B)
    assert flow(built) == 0
    assert "--tracks none" in " ".join(built.warnings)
    assert flow(network(drawn, A_B, tracks="none")) == 1


def test_the_option_names_a_column_or_a_number():
    drawn = lines(LINE, ausbau=["zweigleisig"], tracks=[1])
    assert [tracks(drawn, tracks=choice) for choice in ("Ausbau", 4, "3")] == [2, 4, 3]


@pytest.mark.parametrize(
    ("choice", "cause"),
    [("gleis", "no column 'gleis'"), (2.5, "whole number"), ("name", "feature 0: name 'Main'")],
)
def test_a_wrong_option_is_refused(choice, cause):
    with pytest.raises(ff.InputError, match=cause):
        tracks(lines(LINE, name=["Main"]), tracks=choice)


@pytest.mark.parametrize(
    ("columns", "text"),
    [
        ({"MAIN_TRKS": [1, 2]}, "--tracks MAIN_TRKS"),
        ({"ausbau": ["single", "double"]}, "--tracks ausbau"),
        ({"tracks": ["2", "many"]}, "tracks 'many' (feature 1)"),
    ],
)
def test_a_count_that_is_not_used_is_pointed_out(columns, text):
    built = network(lines(LINE, [(0, 0), (0, 9000)], **columns), A_B)
    assert text in " ".join(built.warnings)


def test_a_saved_network_keeps_the_counts_that_an_option_gave(tmp_path):
    ff.save_network(network(lines(LINE), A_B, tracks=3), tmp_path / "net.gpkg")
    assert ff.read_network(tmp_path / "net.gpkg").track_count.tracks.tolist() == [3]
    assert ff.read_network(tmp_path / "net.gpkg", tracks=2).track_count.tracks.tolist() == [2]


@pytest.mark.parametrize("file", ["pomerania/overpass.json", "cologne/cologne-railway.osm.pbf"])
def test_the_drawing_alone_agrees_with_passenger_lines(file):
    if not (RAIL_DATA / file).exists():
        pytest.skip("no real railway data in the folder that FUZZYFLOW_DATA names")
    built = ff.read_network(RAIL_DATA / file, tracks="none")
    track, corridors = built.lines.track, built.corridors
    tagged = pd.to_numeric(built.lines.attributes["passenger_lines"]).to_numpy()[track.line]
    # Track within a station or junction is judged by the nearest corridor.
    shapes = shapely.STRtree(corridors.geometry(corridors.each(np.arange(len(corridors)))))
    nearest = shapes.nearest(shapely.centroid(track.geometry()))
    count = built.track_count.tracks[
        np.where(corridors.of_section < 0, nearest, corridors.of_section)
    ]
    running = ~np.isnan(tagged) & ~built.lines.values.service
    share = np.average((count == 1) == (tagged == 1), weights=track.length * running)
    assert share >= 0.97


@pytest.mark.parametrize(
    ("columns", "count"),
    [
        ({"service": [None, "siding"]}, 1),
        ({"FRAARCID": [1, 2], "NET": ["M", "Y"]}, 1),
        ({"YARD": ["EAST", "EAST"], "TRACK": [1, 0]}, 1),
        ({"YARD": ["EAST", "EAST"], "TRACK": [1, 2]}, 2),
    ],
)
def test_a_siding_is_no_running_track(columns, count):
    assert tracks(lines(LINE, TWIN, **columns)) == count
