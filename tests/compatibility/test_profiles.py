"""A copy of the released default profile gives each line what the released code gave it."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import fuzzyflow_geo as ff
from tests.samples import VALLEY, corners, lines

PROFILE = Path(__file__).with_name("released_profile.toml")
RELEASED = [
    ({}, (30, 48, 70)),
    ({"tracks": 2}, (140, 200, 280)),
    ({"tracks": 9, "service": "spur"}, (630, 900, 1260)),
    ({"passenger_lines": 2}, (70, 100, 140)),
    ({"railway:preferred_direction": "forward"}, (70, 100, 140)),
    ({"service": "crossover"}, (30, 48, 70)),
    ({"service": "yard"}, (10, 20, 30)),
    ({"usage": "tourism"}, (10, 20, 30)),
    ({"usage": "branch", "electrified": "no"}, (18, 27, 43.2)),
    ({"usage": "main", "maxspeed": "20 mph"}, (24, 38.4, 56)),
    ({"usage": "main", "maxspeed:forward": "30"}, (30, 48, 70)),
    ({"gleisanzahl": "zweigleisig"}, (30, 48, 70)),
]


def test_each_line_gets_what_it_got():
    tags, expected = zip(*RELEASED, strict=True)
    paths = ([(0, 900 * row), (4000, 900 * row)] for row in range(len(tags)))
    sections = ff.read_network(lines(*paths, **pd.DataFrame(tags)), profile=PROFILE).sections
    found = sections[["cap_min", "capacity", "cap_max"]].to_numpy()
    assert found == pytest.approx(np.array(expected))


def test_the_answer_is_the_same_and_stays_so_once_saved(run):
    assert run("import", VALLEY, "--profile", PROFILE, "-o", "saved.gpkg").code == 0
    for network in (ff.read_network(VALLEY, profile=PROFILE), ff.read_network("saved.gpkg")):
        assert corners(ff.max_flow(network, "Westhaven", "Eastgate").flow) == (140, 200, 280)
