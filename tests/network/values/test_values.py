import pytest

import fuzzyflow_geo as ff
from tests.samples import corners, flow, lines, network, stations

MAIN = [(0, 0), (4000, 0)]
HALVES = [(0, 0), (2000, 0)], [(2000, 0), (4000, 0)]
ENDS = {"A": (0, 0), "B": (4000, 0)}


def read(drawn, **options):
    return ff.read_network(drawn, stations=stations(ENDS), **options)


def answer(drawn, **options):
    return ff.max_flow(read(drawn, **options), "A", "B")


@pytest.mark.parametrize(
    ("columns", "options"),
    [
        ({"capacity": [45], "cap_left": [8], "cap_right": [8]}, {}),
        ({"CAPACITY": [45], "Cap_Min": [37], "CAP_MAX": [53]}, {}),
        ({"capacity": ["45"], "capacity_l": ["8"], "capacity_r": ["8,0"]}, {}),
        ({"Capacity (trains/day)": ["45±8"]}, {}),
        ({"trains_per": ["37..45..53"], "capacity": [1]}, {"capacity": "trains_per_day"}),
        (
            {"paths": [45], "paths_min": [37], "paths_max": [53], "cap_min": [0], "cap_max": [99]},
            {"capacity": "paths"},
        ),
        (
            {"capacity": [1], "cap_left": [1], "cap_right": [1]},
            {"capacity": ff.Triangular(45, 8, 8)},
        ),
    ],
)
def test_column_forms(columns, options):
    result = answer(lines(MAIN, **columns), **options)
    assert (corners(result.flow), result.warnings) == ((37, 45, 53), [])


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"capacity": [5, -5]}, "feature 1: capacity '-5' is negative"),
        ({"capacity": ["5", "many"]}, "feature 1: capacity 'many' is not a number"),
        ({"capacity": [5, 5], "cost": [1, -0.5]}, "feature 1: cost .* is negative"),
        (
            {"capacity": [5, 5], "cap_left": [1, 6], "cap_right": [1, 1]},
            "feature 1: cap_left is more than",
        ),
        (
            {"capacity": [5, 5], "cap_min": [1, 6], "cap_max": [9, 9]},
            "feature 1: capacity is not between",
        ),
        ({"capacity": [5, 5], "cap_min": [1, None], "cap_max": [9, 9]}, "feature 1: only one of"),
        (
            {"capacity": ["5", "5±1"], "cap_min": [1, 1], "cap_max": [9, 9]},
            "feature 1: .*range twice",
        ),
        ({"capacity": [5, 5], "cap_left": [1, 1]}, "not its partner"),
        ({"cap_min": [1, 1], "cap_max": [9, 9]}, "no capacity column"),
        ({"Capacity (trains/hour)": [4, 4]}, 'not in trains/day.*--unit "trains/hour"'),
        ({"Cost (EUR per km)": [4, 4]}, "is by distance"),
        ({"capacity": ["5", "10³"]}, "feature 1: capacity '10³' is not a number"),
        ({"direction": ["forward", "sideways"]}, "feature 1: direction 'sideways'"),
    ],
)
def test_bad_values_name_the_feature(columns, cause):
    with pytest.raises(ff.InputError, match=cause):
        read(lines(*HALVES, **columns))


def test_an_unknown_column_lists_the_real_ones():
    with pytest.raises(ff.InputError, match=r"no column 'trains'.*paths"):
        read(lines(MAIN, paths=[1]), capacity="trains")


def test_blank_values_are_assumed_and_said_to_be():
    result = answer(lines(*HALVES, capacity=[100, None], cost=[None, 6]))
    assert result.sections[["cap_source", "cost_source"]].to_numpy().tolist() == [
        ["given", "assumed"],
        ["assumed", "given"],
    ]
    assert result.sections["cost"].tolist() == pytest.approx([6, 6], rel=1e-4)
    assert "rests on assumed capacities" in result.warnings[0]
    assert "median" in result.warnings[-1]


def test_assumed_trains_are_not_mixed_with_another_unit():
    with pytest.raises(ff.InputError, match="in t/year, but line 1 has none"):
        read(lines(*HALVES, capacity=[1e6, None]), unit="t/year")


@pytest.mark.parametrize(
    ("value", "flows"),
    [("forward", (1, 0)), ("TF", (0, 1)), (-1, (0, 1)), (None, (1, 1)), ("closed", (0, 0))],
)
def test_directions(value, flows):
    built = network(lines(MAIN, Direction=[value]), ENDS)
    assert (flow(built), flow(built, "B", "A")) == flows
    assert flow(network(lines(MAIN, Direction=[value]), ENDS, direction="none"), "B", "A") == 1


def test_openstreetmap_direction_tags_count_only_on_request():
    drawn = lines(MAIN, osm_id=[1], railway=["rail"], oneway=["yes"])
    assert [
        flow(network(drawn, ENDS, direction=choice), "B", "A") for choice in (None, "oneway")
    ] == [1, 0]


@pytest.mark.parametrize(
    ("when", "cells"),
    [
        ("freight = true", [True, False]),
        ("axle = 25", [25, 22.5]),
        ("tracks = 2", ["2.0", "1"]),
        ("tracks = { min = 2 }", ["Double track", "single"]),
        ("load = { min = 1000 }", ["1,500", "1,5"]),
        ("id = 7", [7, 8]),
        ('electrified = "yes"', ["25 kV", "Non-electrified"]),
        ("electrified = true", ["third rail", "unknown"]),
    ],
)
def test_conditions_see_values_however_they_are_typed(tmp_path, when, cells):
    path = tmp_path / "rules.toml"
    path.write_text(f"[[rule]]\nwhen = {{ {when} }}\ncapacity = 80\n[[rule]]\ncapacity = 20")
    drawn = lines(*HALVES, **{when.split()[0]: cells})
    assert read(drawn, profile=path).sections["capacity"].tolist() == [80, 20]
    assert "no line meets 'rule 1'" in read(drawn.iloc[1:], profile=path).warnings[0]


def test_an_assumed_cost_does_not_depend_on_how_other_lines_are_cut():
    drawn = lines(*([(0, y), (4000, y)] for y in (900, 1800, 2700, 0)), cost=[4, 4, 400, None])
    halts = {f"H{x}": (x, 2700) for x in (1000, 2000, 3000)}
    assert network(drawn, ENDS | halts).sections["cost"].iloc[-1] == pytest.approx(4, rel=1e-3)


def test_a_profile_of_ones_own(tmp_path):
    path = tmp_path / "rules.toml"
    path.write_text(
        'unit = "t/h"\n'
        '[[rule]]\nwhen = { maxspeed = { min = 150 }, Kind = ["A", 7] }\n'
        'capacity = "10+-2"\nper_track = true\n'
        "[[rule]]\ncapacity = 3\n"
        "[[factor]]\nwhen = { electrified = false }\nfactor = 0.5\n"
    )
    drawn = lines(
        *([(0, y), (4000, y)] for y in (0, 5, 10)),
        V_MAX=["100 mph", "100", "200"],
        kind=["a", "a", "7"],
        tracks=[2, 2, None],
        electrified=["contact_line", None, "no"],
    )
    built = read(drawn, profile=path)
    assert (built.sections["capacity"].tolist(), built.sections["cap_min"][0], built.unit) == (
        [20, 3, 5],
        16,
        "t/h",
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[[rule]]\ncapacty = 3", "rules.toml, rule 1: 'capacty' is not known"),
        ("[[rule]]\ncapacity = -3", "rule 1: capacity '-3' is negative"),
        ("[[rule]]\ncapacity = 3\nwhen = { tracks = { least = 2 } }", "'least' is not known"),
        ("[[rule]]\ncapacity = 3\nwhen = { tracks = 9 }", "matches no rule"),
        ('unit = "t"', r"no \[\[rule\]\]"),
    ],
)
def test_a_faulty_profile_is_refused(tmp_path, text, cause):
    (tmp_path / "rules.toml").write_text(text)
    with pytest.raises(ff.InputError, match=cause):
        read(lines(MAIN), profile=tmp_path / "rules.toml")
