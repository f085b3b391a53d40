"""Traffic from tables and columns."""

import pandas as pd
import pytest

import fuzzyflow_geo as ff
from fuzzyflow_geo.network.traffic.spare import corridor_traffic
from tests.io.traffic.feeds import PLACES, main_line, said, tables, trains, write
from tests.samples import corners, lines, network

PARTS = [[(0, 0), (20_000, 0)], [(20_000, 0), (30_000, 0)]]


@pytest.fixture
def csv(tmp_path):
    def path(text):
        (tmp_path / "counts.csv").write_text(text, encoding="utf-8")
        return tmp_path / "counts.csv"

    return path


def test_rows_load_all_of_their_way_and_add_up(csv):
    built = main_line(csv("From;To;Freight trains\nA;C;10\nC;B;2,5\n"))
    assert trains(built) == {"A-B": 10, "B-C": 12.5}
    assert "rows 2, 3 share track" in said(built)
    assert "none is given for 1 corridor of 3" in " ".join(built.warnings)


@pytest.mark.parametrize(
    "columns",
    [{"trains": ["10..20..35"]}, {"traffic": [20], "traffic_min": [10], "traffic_max": [35]}],
)
def test_fuzzy_counts_add_to_a_feed_and_the_high_end_meets_the_low(tmp_path, columns):
    freight = pd.DataFrame({"from": ["A"], "to": ["D"], **columns})
    built = main_line([write(tmp_path / "feed", tables(["A D"])), freight])
    assert corridor_traffic(built).T.tolist() == [[11, 21, 36]] * 3
    assert corners(ff.max_flow(built, "A", "D").flow) == (80 - 36, 100 - 21, 120 - 11)


def test_by_line_id_by_corridor_id_and_by_column_agree(csv):
    drawn = lines(*PARTS, id=["007", "x"], daily=["12±2", None])
    by_column = network(drawn, PLACES, traffic="Daily")
    ids = by_column.corridor_names.ids([0, 1])
    by_corridor = network(drawn, PLACES, traffic=pd.DataFrame({"id": ids, "trains": "12±2"}))
    by_line = network(drawn, PLACES, traffic=csv("id,trains\n7,12±2\nnowhere,3\n"))
    for built in (by_column, by_corridor, by_line):
        assert trains(built) == {"A-B": 12, "B-C": 12}
        assert corridor_traffic(built)[:, 0].tolist() == [10, 12, 14]
    assert "left out row 3" in " ".join(by_line.warnings)


def test_parallel_tracks_add_up_but_a_passing_loop_does_not():
    places = {"A": (0, 0), "B": (10_000, 0)}
    track, beside = [(0, 0), (4000, 0), (5000, 0), (10_000, 0)], [(0, 5), (10_000, 5)]
    loop = [(4000, 0), (4100, 5), (4900, 5), (5000, 0)]
    for other, expected in ((beside, 40), (loop, 20)):
        drawn = lines(track, other, daily=[20, 20])
        assert trains(network(drawn, places, traffic="daily", drawn="tracks")) == {"A-B": expected}


def test_a_column_is_never_read_unasked():
    assert network(lines(*PARTS, traffic=[5, 5]), PLACES).traffic_label == ""


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("from,to,trains\nA,Zed,3\n", "counts.csv, row 2: No station is called 'Zed'"),
        ("from,to,trains\nA,A,3\n", "row 2: A and A are one place"),
        ("from,to,trains\nA,B,-3\n", "row 2"),
        ("from,to,trains\nA,B,\n", "trains is blank throughout"),
        ("from,to,capacity\nA,B,3\n", "cannot tell which column counts the trains"),
        ("from,to,trains (per week)\nA,B,3\n", "is not in trains/day"),
        ("name,trains\nA,3\n", "cannot tell where its trains run"),
        ("id,trains\nq,3\n", "no id matches"),
    ],
)
def test_a_faulty_table_is_refused(csv, text, message):
    with pytest.raises(ff.InputError, match=message):
        main_line(csv(text))


def test_what_is_neither_file_nor_column_or_comes_twice_is_refused(csv):
    table = csv("from,to,trains\nA,B,3\n")
    for traffic, message in (
        ("daily", "no file, no folder and no column"),
        ("gone.zip", "no such file"),
        ([table, str(table)], "twice"),
        (12, "--traffic is of type int"),
        ("", "--traffic is blank"),
        ("https://me:secret@example.org/f.zip?key=1", "^https://example.org/f.zip: only local"),
    ):
        with pytest.raises(ff.InputError, match=message):
            main_line(traffic)
