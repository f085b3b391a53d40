"""The cheapest set of expansions that carries a target."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from fuzzyflow_geo.analysis.flows.demand import value_wording
from fuzzyflow_geo.analysis.flows.result import FlowResult
from fuzzyflow_geo.analysis.rankings.ranking import Part, parts_of
from fuzzyflow_geo.arrays import Floats
from fuzzyflow_geo.errors import InfeasibleError, InputError
from fuzzyflow_geo.fuzzy.answer import FuzzyAnswer
from fuzzyflow_geo.fuzzy.triangular import Triangular
from fuzzyflow_geo.network.columns import as_text, column_key
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.values.fuzzy_columns import FuzzyInput, ValueTable
from fuzzyflow_geo.phrases import counted, figure
from fuzzyflow_geo.solvers.expansion import cheapest_expansion
from fuzzyflow_geo.solvers.flow_curve import flow_curve


@dataclass(frozen=True)
class Expansion:
    """The sections of one stretch to widen. ``added`` is what the narrowest of them needs."""

    part: Part
    added: float
    price: float


@dataclass(frozen=True)
class Plan:
    """``flow`` is the maximum flow once the expansions are built."""

    target: Triangular
    certainty: float
    expansions: list[Expansion]
    flow: FuzzyAnswer
    unit: str
    price_unit: str

    @property
    def price(self) -> float:
        return sum(expansion.price for expansion in self.expansions)

    def __str__(self) -> str:
        cases = {0: "in the most plausible case", 1: "in every case"}
        sure = cases.get(self.certainty, f"with a necessity of {figure(self.certainty)}")  # type: ignore[call-overload]
        goal = f"{value_wording(self.target)} {self.unit} {sure}"
        if not self.expansions:
            return f"The network already carries {goal}."
        stretches = counted(len(self.expansions), "stretch", "stretches")
        return (
            f"To carry {goal}, widen {stretches} at a price of {figure(self.price)} "
            f"{self.price_unit}. The flow is then {self.flow}."
        )


def cheapest_plan(
    baseline: FlowResult, target: Triangular, certainty: float, price: FuzzyInput | None
) -> Plan:
    journey, network = baseline.journey, baseline.network
    problem, wanted = journey.problem, target.cut(1 - certainty)[1]
    prices = np.append(_section_prices(network, price), np.full(len(network.hub_stations), np.inf))
    carried, added = cheapest_expansion(problem, prices[problem.element], wanted, -certainty)
    if carried < wanted:
        reason = journey.why_no_flow() or "Stations' throughputs hold it back: raise those first."
        raise InfeasibleError(
            f"No widening of lines carries {figure(wanted)} {network.unit} {journey.from_to}; "
            f"{figure(carried)} is the most. {reason}"
        )
    per_element = np.zeros(len(prices))
    per_element[problem.element] = added
    expansions = [
        Expansion(
            part,
            float(per_element[part.elements].max()),
            float(per_element[part.elements] @ prices[part.elements]),
        )
        for part in parts_of(baseline, np.flatnonzero(per_element))
    ]
    widened = problem.with_capacity(np.arange(len(added)), problem.member_capacity + added)
    return Plan(
        target,
        certainty,
        sorted(expansions, key=lambda expansion: -expansion.price),
        journey.answer(flow_curve(widened)),
        network.unit,
        f"km × {network.unit}" if price is None else "price units",
    )


def _section_prices(network: RailNetwork, price: FuzzyInput | None) -> Floats:
    """A line's most plausible price is divided among its sections by length, as its cost is."""
    lines, track = network.lines, network.lines.track
    if price is None:
        return track.length / 1000
    if isinstance(price, str) and column_key(price) == "cost":
        return np.asarray(lines.values.cost[1])

    def locate(line: int) -> str:
        return f"Line {as_text(lines.ids.iloc[[line]]).iloc[0]}"

    table = ValueTable(lines.attributes, "The network", locate, network.notation)
    per_line = table.read("price", price).bounds[1, track.line]
    for section in np.flatnonzero(np.isnan(per_line))[:1]:
        raise InputError(
            f"{locate(track.line[section])} has no {price}. "
            "Fill it in, or leave out --price to use length."
        )
    return np.asarray(per_line * lines.share)
