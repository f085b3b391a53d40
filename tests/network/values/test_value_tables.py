import pytest

import fuzzyflow_geo as ff
from tests.samples import (
    ENDS,
    KUZBASS_LINES,
    KUZBASS_STATIONS,
    VALLEY,
    corners,
    flow,
    lines,
    stations,
)

PLACES = {"A": (0, 0), "B": (2000, 0), "C": (4000, 0)}
HALVES = lines([(0, 0), (2000, 0)], [(2000, 0), (4000, 0)], id=["007", "008"])
# Two tracks with a crossover, and a branch that leaves between A and B.
DOUBLE = lines(
    [(-500, 0), (900, 0), (1400, 0), (4500, 0)],
    [(-500, 4), (950, 4), (4500, 4)],
    [(900, 0), (950, 4)],
    [(1400, 0), (1450, -20), (1450, -3000)],
)


@pytest.fixture
def read(tmp_path):
    def with_table(text, drawn=HALVES, encoding="utf-8", **options):
        path = tmp_path / "values.csv"
        path.write_text(text, encoding=encoding)
        places = stations(PLACES | {"Branch": (1450, -3000)})
        return ff.read_network(drawn, stations=places, table=path, **options)

    return with_table


def test_by_id_as_a_spreadsheet_saves_it(read):
    built = read(
        "Capacities 2026;;\n\nID;Capacity;cost\n7;4,5±1;10\n;;\n8;9;2,5\n", encoding="utf-16"
    )
    result = ff.max_flow(built, "A", "C")
    assert (corners(result.flow), result.likeliest.cost, result.warnings) == (
        (3.5, 4.5, 5.5),
        56.25,
        [],
    )


def test_rows_and_lines_without_a_partner_are_reported(read):
    built = read("id,capacity\n007,5\n999,5\n")
    assert built.sections["cap_source"].tolist() == ["given", "assumed"]
    assert "no line matches 1 row (row 3)" in built.warnings[0]


def test_a_blank_cell_keeps_the_lines_own_value_with_a_warning(read):
    built = read("id,capacity\n007,5\n008,\n", HALVES.assign(capacity=9))
    assert built.sections["capacity"].tolist() == [5, 9]
    assert "capacity is blank in row 3" in built.warnings[0]


def test_by_another_column(read):
    built = read("route,paths\nnorth,5\n", HALVES.assign(ROUTE="North"), capacity="paths")
    assert built.sections["capacity"].tolist() == [5, 5]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("id,capacity\n007,5\n007,6\n", "row 3: id '007' has other values in row 2"),
        ("id,capacity\n007,5\n008,-1\n", "values.csv, row 3: capacity '-1' is negative"),
        ("id;capacity\n007;1.200\n008;950\n", "row 2: capacity '1.200' is ambiguous"),
        ("id,capacity\n1,5\n", "no row matches a line"),
        ("id,capacity\n,5\n", "row 2: id is blank"),
        ("id,note\n007,x\n", "no capacity and no cost"),
        ("key,capacity\n007,5\n", "cannot tell which lines"),
        ("from,to,capacity\nA,Bee,5\n", "row 2: No station is called 'Bee'"),
        ("from,to,capacity\nA,B,5\nB,A,6\n", "row 3: row 2 gives other values"),
    ],
)
def test_faulty_tables_name_the_row(read, text, cause):
    with pytest.raises(ff.InputError, match=cause):
        read(text)


def test_a_pair_of_stations_speaks_for_all_tracks_between_them_together(read):
    built = read("from,to,capacity,cost\nA,B,300,10\nC,B,500,20\n", DOUBLE)
    assert [flow(built, *pair) for pair in ("AB", "BC", "AC")] == [300, 500, 300]
    assert ff.min_cost_flow(built, "A", "C", demand=1).cost.mode == pytest.approx(30, rel=1e-3)
    assert built.sections.query("id == '3'")["cap_source"].tolist() == ["assumed"]


def test_each_part_of_a_line_shares_the_figure_among_its_own_open_tracks(read):
    paths = [(0, 0), (2000, 0)], [(0, 4), (1700, 4), (2000, 0)], [(2000, 0), (4000, 0)]
    built = read("from,to,capacity\nA,C,30\n", lines(*paths))
    assert [flow(built, *pair) for pair in ("AB", "BC", "AC")] == [30, 30, 30]
    built = read("from,to,capacity\nA,C,30\n", lines(*paths, direction=["both", "closed", "both"]))
    assert flow(built, "A", "C") == 30


def test_a_passing_loop_in_a_station_adds_no_cost_and_no_limit(read):
    main = [(0, 0), (1850, 0), (2150, 0), (4000, 0)]
    drawn = lines(main, [(1850, 0), (2000, 9), (2150, 0)], capacity=[10, 10], cost=[999, 999])
    result = ff.max_flow(read("from,to,capacity,cost\nA,B,100,7\nB,C,100,7\n", drawn), "A", "C")
    assert (result.flow.mode, result.likeliest.cost) == (100, pytest.approx(1400))


def test_unread_columns_that_look_like_values_are_pointed_out(read):
    assert (
        "not cap_2030, spread"
        in read("id,capacity,cap_2030,spread\n007,5,1,9\n008,5,1,9\n").warnings[0]
    )


def test_overlapping_pairs_each_keep_their_figure(read):
    built = read("from,to,capacity\nA,C,40\nA,B,60\n")
    assert [flow(built, *pair) for pair in ("AB", "AC")] == [60, 40]
    assert "overlap" in built.warnings[0]


def test_opposite_one_way_lines_take_a_row_each(read):
    drawn = lines([(0, 0), (2000, 0)], [(2000, 4), (0, 4)], direction=["forward"] * 2)
    built = read("from,to,capacity\nA,B,40\nB,A,60\n", drawn)
    assert [flow(built, *pair) for pair in ("AB", "BA")] == [40, 60]


def test_the_papers_network_from_a_table_of_pairs(tmp_path, kuzbass):
    table = kuzbass.sections.assign(**{"from": lambda rows: rows["name"].str.split(" – ").str[0]})
    table["to"] = table["name"].str.split(" – ").str[1]
    table[["from", "to", "capacity", "cap_min", "cap_max", "cost"]].to_excel(
        tmp_path / "values.xlsx", index=False
    )
    built = ff.read_network(
        KUZBASS_LINES, stations=KUZBASS_STATIONS, capacity=1, cost=1, table=tmp_path / "values.xlsx"
    )
    result = ff.max_flow(built, *ENDS)
    assert (corners(result.flow), result.likeliest.cost) == ((41, 50, 59), pytest.approx(4062))


def test_track_inside_a_station_does_not_hold_back_the_rows_either_side(tmp_path):
    path = tmp_path / "values.csv"
    path.write_text("from,to,capacity\nWesthaven,Alder Junction,900\nAlder Junction,Eastgate,900\n")
    assert flow(ff.read_network(VALLEY, table=path), "Westhaven", "Eastgate") == 900
