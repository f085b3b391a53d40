"""Inputs with known right answers, each with the command that must give it."""

import json
import re
import shlex

import pytest

from tests.samples import REAL_DATA, ROOT

FOLDER = ROOT / "tests" / "small_cases"
CASES = json.loads((FOLDER / "cases.json").read_text(encoding="utf-8"))


def label(case):
    return f"{case['topic']}: {case['in']}: {case['run']}"


@pytest.mark.parametrize("case", CASES, ids=label)
def test_case(run, monkeypatch, case):
    # The cases in a folder beside this one use public files.
    folder = REAL_DATA / case["in"][3:] if case["in"].startswith("../") else FOLDER / case["in"]
    if not folder.is_dir():
        pytest.skip("no real railway data in the folder that FUZZYFLOW_DATA names")
    monkeypatch.chdir(folder)
    done = run(*shlex.split(case["run"]), "--json")
    if "says" in case:
        assert re.search(case["says"], done.err)
    if "never" in case:
        assert not re.search(case["never"], done.err)
    for key in {"flow", "cost", "growth"} & set(case):
        exact, right = done.json[key]["exact"], case[key]
        ends = ("low", "mode", "high") if isinstance(right, list) else ("mode",)
        for end, value in zip(ends, right if isinstance(right, list) else [right], strict=True):
            assert exact[end] == (value and pytest.approx(value, rel=1e-6))
    for key in {"tracks", "traffic"} & set(case):
        longest = max(done.json["corridors"], key=lambda corridor: corridor["length_m"])
        assert longest[key] == case[key]
