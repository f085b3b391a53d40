"""Public files as their publishers saved them, with counts from an independent program."""

import json

import pytest

from tests.samples import RAIL_DATA

CASES_FILE = RAIL_DATA / "cases.json"
CASES = json.loads(CASES_FILE.read_text(encoding="utf-8")) if CASES_FILE.exists() else []
pytestmark = pytest.mark.skipif(
    not CASES, reason="no real railway data in the folder that FUZZYFLOW_DATA names"
)


@pytest.fixture
def ask(run, monkeypatch):
    monkeypatch.chdir(RAIL_DATA)

    def question(case, *source):
        words = "--from", case["from"], "--to", case["to"], "--capacity", 1, "--json"
        return run("maxflow", *(source or case["args"]), *words).json

    return question


def label(case):
    return f"{case['args'][0].split('/')[0]}: {case['from']} to {case['to']}"


@pytest.mark.parametrize("case", CASES, ids=label)
def test_tracks_between_stations(ask, case):
    tracks = ask(case)["flow"]["exact"]["mode"]
    assert tracks == case["tracks"] if "tracks" in case else tracks >= case["at_least"]


@pytest.mark.parametrize(
    "case", {case["args"][0]: case for case in reversed(CASES)}.values(), ids=label
)
def test_a_saved_network_gives_the_same_answer(ask, run, tmp_path, case):
    assert run("import", *case["args"], "-o", tmp_path / "net.gpkg").code == 0
    before, after = ask(case), ask(case, tmp_path / "net.gpkg")
    assert after["flow"] == before["flow"]
    assert after["flow_cost"] == pytest.approx(before["flow_cost"])


def test_the_snap_suggested_for_siberia_bridges_its_gaps(ask):
    case = next(case for case in CASES if case["args"][0].startswith("siberia"))
    source = case["args"][:3]
    snap = ask(case, *source)["gap"]["snap"]
    assert [
        ask(case, *source, "--snap", metres)["flow"]["exact"]["mode"] for metres in (snap - 1, snap)
    ] == [0, 1]
