import json
import math

import pytest

import fuzzyflow_geo as ff

X, Y = 500_000, 5_500_000
START, END, CENTRE = [X + 1000, Y], [X, Y + 1000], [X, Y]
QUARTER = 500 * math.pi


def read(tmp_path, *shapes):
    features = [{"attributes": {"capacity": 5}, "geometry": shape} for shape in shapes]
    document = {"spatialReference": {"wkid": 25832}, "hasM": True, "features": features}
    (tmp_path / "l.json").write_text(json.dumps(document))
    return ff.read_network(tmp_path / "l.json")


@pytest.mark.parametrize(
    ("step", "metres"),
    [
        ({"c": [END, [X + 600, Y + 800]]}, QUARTER),
        ({"c": [END, [X - 1000, Y]]}, 3 * QUARTER),
        ({"c": [END, [X + 500, Y + 500]]}, 1000 * math.sqrt(2)),
        ({"a": [END, CENTRE, 1, 0]}, QUARTER),
        ({"a": [END, CENTRE, 0, 1]}, 3 * QUARTER),
        ({"b": [END, [X + 1000, Y + 552.3], [X + 552.3, Y + 1000]]}, QUARTER),
    ],
)
def test_a_true_curve_has_its_length(tmp_path, step, metres):
    network = read(tmp_path, {"curvePaths": [[START, step]]})
    assert network.sections["length_m"].sum() == pytest.approx(metres, rel=2e-3)


def test_blank_measures_are_no_fault_and_an_ellipse_is_reported(tmp_path):
    ellipse = {"curvePaths": [[START, {"a": [END, CENTRE, 1, 0, 0.3, 1200, 0.5]}]]}
    network = read(tmp_path, {"paths": [[[*CENTRE, None], [*END, None]]]}, ellipse)
    assert network.sections["length_m"].sum() == pytest.approx(1000, rel=2e-3)
    assert any("left out 1 feature" in note.text for note in network.findings.notes)
