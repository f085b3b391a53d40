"""The figures that the paper publishes, and the exact ones computed with networkx."""

import math

import pytest

import fuzzyflow_geo as ff
from fuzzyflow_geo import Triangular
from fuzzyflow_geo.io import kuzbass as tables
from tests.samples import ENDS, corners

INFEASIBLE = math.inf
NODE = dict(zip(tables.stations()["name"], tables.stations()["node"], strict=True))
NAME = {node: name for name, node in NODE.items()}


def path(step):
    return " ".join(NODE[name] for name in step.path)


def marked(result, column):
    return set(result.sections.query(column)["id"])


def test_the_shapefiles_are_the_tables(kuzbass):
    assert kuzbass.sections.drop(columns="geometry").equals(
        tables.network().sections.drop(columns="geometry")
    )


@pytest.mark.parametrize("solver", ["fast", "paper"])
def test_maximum_flow(kuzbass, solver):
    result = ff.max_flow(kuzbass, *ENDS, solver=solver)
    assert result.flow.paper == Triangular(50, 8, 8)
    assert [result.flow.exact.cut(alpha) for alpha in (0, 0.5, 1)] == [
        (41, 59),
        (45.5, 54.5),
        (50, 50),
    ]
    assert str(result.flow) == "at least 41, most plausibly 50, at most 59"
    assert marked(result, "bottleneck") == set(result.bottlenecks["id"]) == {"x5-x6", "x9-x11"}


def test_the_flow_shown_is_a_cheapest_one(kuzbass):
    assert ff.max_flow(kuzbass, *ENDS).sections["flow_cost"].sum() == 4062


def test_edmonds_karp_takes_the_published_steps(kuzbass):
    result = ff.max_flow(kuzbass, *ENDS, solver="paper")
    assert marked(result, "saturated") == {"x1-x2", "x5-x6", "x9-x11"}
    published = [
        (
            "x1 x3 x8 x9 x11 x12",
            "(28, 5, 5)",
            {
                "x1x3": "(17, 2, 2.25)",
                "x8x9": "(17, 2, 2.25)",
                "x3x8": "(2, 2, 2)",
                "x11x12": "(4, 2, 2)",
            },
        ),
        (
            "x1 x2 x4 x5 x6 x10 x12",
            "(20, 2, 3)",
            {
                "x2x4": "(20, 2, 3)",
                "x4x5": "(5, 2, 2)",
                "x6x10": "(12, 2, 2)",
                "x10x12": "(25, 5, 4)",
            },
        ),
        (
            "x1 x3 x4 x5 x6 x10 x12",
            "(2, 2, 2)",
            {"x1x3": "(15, 2, 2)", "x3x4": "(26, 5, 4.33)", "x10x12": "(23, 4.33, 4)"},
        ),
    ]
    for step, (nodes, pushed, residuals) in zip(result.paper_run.steps, published, strict=True):
        left = {NODE[start] + NODE[end]: str(room) for start, end, room in step.residuals}
        assert (path(step), str(step.pushed)) == (nodes, pushed)
        assert residuals.items() <= left.items()


def test_busacker_gowen_takes_the_published_steps(kuzbass):
    result = ff.min_cost_flow(kuzbass, *ENDS, demand="(45,8,8)", solver="paper")
    assert [
        (path(step), str(step.pushed), str(step.unit_cost)) for step in result.paper_run.steps
    ] == [
        ("x1 x3 x8 x9 x11 x12", "(28, 5, 5)", "(75, 8, 8)"),
        ("x1 x3 x4 x5 x6 x10 x12", "(17, 2, 2.25)", "(86, 8, 8)"),
    ]
    assert result.cost.paper == Triangular(3562, 8, 8)


@pytest.mark.parametrize(
    ("demand", "cuts", "necessity"),
    [
        (30, [1650, 3031, 1950, 2649, 2272, 2272], 1),
        (45, [2595, INFEASIBLE, 3077.25, 4188.5, 3562, 3562], 5 / 9),
        (Triangular(45, 8, 8), [2075, INFEASIBLE, 2775.25, INFEASIBLE, 3562, 3562], 5 / 17),
    ],
)
def test_exact_costs(kuzbass, demand, cuts, necessity):
    result = ff.min_cost_flow(kuzbass, *ENDS, demand=demand)
    assert [end for alpha in (0, 0.5, 1) for end in result.cost.exact.cut(alpha)] == pytest.approx(
        cuts
    )
    assert result.cost.paper == Triangular(cuts[-1], 8, 8)
    assert (result.demand.possibility, result.demand.necessity) == (1, pytest.approx(necessity))
    assert result.cost.exact.cut(1 - necessity)[1] < INFEASIBLE


def test_a_demand_that_does_not_fit_is_told_what_does(kuzbass):
    with pytest.raises(
        ff.InfeasibleError, match=r"at least 41, most plausibly 50, at most 59.*0\.444"
    ):
        ff.min_cost_flow(kuzbass, *ENDS, demand=55)


CLOSURES = {
    "x1-x3": (18, 20, 23),
    "x9-x11": (18, 22, 26),
    "x3-x8": (20, 25, 29),
    "x3-x4": (41, 48, 56),
}
UPGRADES = {"x9-x11": (45, 55, 65), "x5-x6": (43, 53, 62)}


def stretch(arc):
    start, end = arc.split("-")
    return {"from": NAME[start], "to": NAME[end]}


@pytest.mark.parametrize(
    ("scenario", "expected"),
    [
        *(({"close": [stretch(arc)]}, flow) for arc, flow in CLOSURES.items()),
        ({"close": [{"station": "Topki"}]}, (23, 28, 33)),
        ({"capacity": [{"station": "Topki", "set": 10}]}, (33, 38, 43)),
        *(
            ({"capacity": [stretch(arc) | {"add": 10}]}, UPGRADES.get(arc, (41, 50, 59)))
            for arc in tables.lines()["id"]
        ),
    ],
)
def test_the_table_of_changes_as_scenarios(kuzbass, scenario, expected):
    result = ff.max_flow(kuzbass, *ENDS, scenario=scenario)
    assert (corners(result.flow), corners(result.baseline.flow)) == (expected, (41, 50, 59))


def test_the_table_of_changes_as_rankings(kuzbass):
    def by_id(table):
        return {row.id: (row.flow_min, row.flow, row.flow_max) for row in table.itertuples()}

    closed = by_id(ff.closures(kuzbass, *ENDS).closures)
    assert (CLOSURES | {"Topki": (23, 28, 33)}).items() <= closed.items()
    assert next(iter(closed)) == "x1-x3"
    assert list(by_id(ff.upgrades(kuzbass, *ENDS, add=10).upgrades).items()) == list(
        UPGRADES.items()
    )
