"""Our named profiles, and a planner's edited copies of them."""

from pathlib import Path

import pytest

import fuzzyflow_geo as ff
from fuzzyflow_geo.network.rating import PROFILE_NAMES
from fuzzyflow_geo.network.values.profile import profile_text
from tests.network.rating.railways import build, carried, flow, line
from tests.samples import VALLEY

ENDS = {"A": 0, "B": 12_000}
QUESTION = "maxflow", VALLEY, "--from", "Westhaven", "--to", "Eastgate", "--json"


def edited(tmp_path, old, new):
    assert old in profile_text()
    (tmp_path / "ours.toml").write_text(profile_text().replace(old, new), encoding="utf-8")
    return tmp_path / "ours.toml"


@pytest.mark.parametrize("name", PROFILE_NAMES[1:])
@pytest.mark.parametrize("tracks", [None, 1, 2])
@pytest.mark.parametrize("metres", [1000, 8000, 15_000])
def test_a_named_profile_narrows_the_default(name, tracks, metres):
    wide, narrow = (
        flow(build([line(0, metres)], {"A": 0, "B": metres}, tracks=tracks, profile=profile))
        for profile in (None, name)
    )
    assert wide[0] <= narrow[0] < narrow[2] <= wide[2]
    assert narrow[2] / narrow[0] < wide[2] / wide[0]


@pytest.mark.parametrize("name", PROFILE_NAMES)
def test_a_printed_profile_is_the_named_one(run, name):
    assert run("profile", name, "-o", "copy.toml").code == 0
    named, copy = (run(*QUESTION, "--profile", given) for given in (name, "copy.toml"))
    assert named.json["flow"] == copy.json["flow"]
    assert "no line meets" not in named.out + named.err + copy.out + copy.err


def test_a_file_wins_over_a_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("suburban").write_text("[[rule]]\ncapacity = 7")
    assert flow(ff.read_network(VALLEY, profile="suburban"), "Westhaven", "Eastgate")[1] == 14


def test_a_misspelt_name_is_told_the_names(run):
    assert "heavy-freight" in run(*QUESTION, "--profile", "surburban").err


def test_rules_come_before_the_corridor_and_factors_after(tmp_path):
    more = '[[rule]]\nwhen = { ref = "X" }\ncapacity = 50\n[[factor]]\nfactor = 0.5\n[corridor]\n'
    path = edited(tmp_path, "\n[corridor]\n", f"\n{more}")
    parts = [line(0, 6000, tracks=2, ref="X"), line(6000, 12_000, tracks=2)]
    network = build(parts, ENDS | {"H": 6000}, profile=path)
    assert carried(network, "A", "H") == (25, 25, 25)
    assert carried(network, "H", "B") == (30, 120, 300)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("double_track =", "double =", r"ours.toml, \[corridor\]: 'double' is not known"),
        ("top_speed =", "# top_speed =", "top_speed is missing"),
        ('"50..80..120"', "0", "line_speed reaches down to 0"),
        ('"0.6..0.75..0.9"', "75", "share_of_speed reaches above 1"),
        ("\n[corridor]", "\n[[corridor]]", r"one table headed \[corridor\]"),
    ],
)
def test_faulty_corridor_figures_are_refused(tmp_path, old, new, cause):
    with pytest.raises(ff.InputError, match=cause):
        build([line(0, 12_000)], ENDS, profile=edited(tmp_path, old, new))
