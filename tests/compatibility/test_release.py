"""What programs and stored files rely on. Add to these pins; never change or remove one."""

from operator import attrgetter
from pathlib import Path

import pytest

import fuzzyflow_geo as ff
from tests.compatibility.surface import RELEASED, option_lines, output_lines, python_lines
from tests.samples import ENDS, KUZBASS_LINES, corners

FORMAT_1 = Path(__file__).with_name("format1.gpkg")
FORMAT_2 = FORMAT_1.with_name("format2.gpkg")
RESULT = "unit warnings explore"
ANSWER = "low mode high paper exact.alpha_cuts exact.cut"


def test_nothing_released_has_gone_and_nothing_new_is_required(run):
    released = {line for file in RELEASED for line in file.read_text("utf-8").splitlines()}
    present = {*python_lines(), *option_lines(), *output_lines(run)}
    assert released - present == set()
    owners = {" ".join(line.replace("(", " ").split()[:2]) for line in released}
    required = (line for line in present - released if line.endswith(" required"))
    assert [
        line for line in required if " ".join(line.replace("(", " ").split()[:2]) in owners
    ] == []


def test_documented_attributes(kuzbass):
    priced = ff.min_cost_flow(kuzbass, *ENDS, demand=20, scenario={"close": [{"station": "Topki"}]})
    promised = [
        (kuzbass, "sections stations unit cost_unit warnings notes to_networkx"),
        (priced, f"{RESULT} flow max_flow cost sections bottlenecks routes cost_curve baseline"),
        (priced.demand, "value possibility necessity"),
        (priced.flow, ANSWER),
        (priced.cost.exact.alpha_cuts[0], "alpha low high"),
        (priced.flow.paper, "center left right low mode high from_bounds cut membership"),
        (priced.flow.paper, "possibility_at_least necessity_at_least"),
        (ff.closures(kuzbass, *ENDS), f"{RESULT} closures baseline"),
        (ff.upgrades(kuzbass, *ENDS, target=60), f"{RESULT} upgrades expansions flow baseline"),
        (ff.matrix(kuzbass), f"{RESULT} pairs"),
        (ff.check_network(kuzbass), f"{RESULT} findings pieces"),
    ]
    for owner, names in promised:
        assert all(value is not None for value in attrgetter(*names.split(), "__class__")(owner))
    assert issubclass(ff.InputError, ValueError)
    assert all(
        issubclass(error, ff.FuzzyFlowError) for error in (ff.InputError, ff.InfeasibleError)
    )


def test_a_saved_network_of_format_1_opens_whole():
    """The file is the valley sample, with a snapped gap, a table of values and a throughput."""
    network = ff.read_network(FORMAT_1)
    assert (len(network.sections), len(network.stations), network.cost_unit) == (31, 8, "train-km")
    assert network.sections["cap_source"].value_counts().to_dict() == {"given": 26, "assumed": 5}
    assert network.sections["usage"].iloc[0] == "main"
    assert any("Joined 1 loose end" in warning for warning in network.warnings)
    assert "snapped" in set(ff.check_network(network).findings["kind"])
    main = ff.max_flow(network, "VWH", "Истгейт")
    assert corners(main.flow) == (105, 120, 135)
    assert main.sections["flow_cost"].sum() == pytest.approx(3840, abs=0.1)
    assert corners(ff.max_flow(network, "Quarry", "Eastgate").flow) == (9, 18, 27)
    assert corners(ff.max_flow(network, "Fernhill", "Highmoor").flow) == (5, 7, 9)


def test_attributes_documented_since_1_1(kuzbass):
    plan = ff.assign(kuzbass, KUZBASS_LINES.with_name("demands.csv"), close="Proektnaya")
    promised = [
        (ff.max_flow(kuzbass, *ENDS), "answer plot corridors limits corridor_routes find_out"),
        (ff.closures(kuzbass, *ENDS), "corridors"),
        (ff.upgrades(kuzbass, *ENDS, target=60), "corridors plan_scenario"),
        (ff.corridors(kuzbass), f"{RESULT} corridors"),
        (plan, f"{RESULT} fits demand cost growth left_behind flow_cost baseline"),
        (plan, "demands routes corridors bottlenecks"),
    ]
    for owner, names in promised:
        assert isinstance(owner, ff.Result)
        assert all(value is not None for value in attrgetter(*names.split(), "__class__")(owner))


def test_a_saved_network_of_format_2_opens_whole():
    """The file is the valley sample, with a snapped gap, one given capacity and its timetable."""
    network = ff.read_network(FORMAT_2)
    assert (len(network.sections), len(network.stations)) == (31, 8)
    listed = ff.corridors(network).corridors.set_index("id")
    columns = ["tracks", "capacity", "cap_source", "traffic"]
    assert len(listed) == 11
    assert listed.loc["c:-101/2", columns].tolist() == [2, 200, "given", 132]
    assert listed.loc["c:-101/4", columns].tolist() == [2, 240, "assumed", 148]
    assert listed.loc["c:-109", columns].tolist() == [1, 20, "assumed", 0]
    assert corners(ff.max_flow(network, "Westhaven", "Alder Junction").flow) == (48, 68, 88)
    closed = ff.max_flow(network, "Westhaven", "Alder Junction", close="c:-101/2")
    assert closed.flow.high == 0
