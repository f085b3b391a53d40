"""The cheapest set of expansions that carries a target."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Generic

import numpy as np

from fuzzyflow_geo.analysis.flows.demand import value_wording
from fuzzyflow_geo.analysis.flows.result import FlowResult
from fuzzyflow_geo.analysis.rankings.ranking import Changed
from fuzzyflow_geo.analysis.rankings.track_parts import Part, parts_of
from fuzzyflow_geo.arrays import Floats
from fuzzyflow_geo.errors import InfeasibleError, InputError
from fuzzyflow_geo.fuzzy.answer import FuzzyAnswer
from fuzzyflow_geo.fuzzy.levels import at_level
from fuzzyflow_geo.fuzzy.triangular import Triangular
from fuzzyflow_geo.network.columns import as_text, column_key
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.values.fuzzy_columns import FuzzyInput, ValueTable
from fuzzyflow_geo.phrases import figure
from fuzzyflow_geo.solvers.expansion import cheapest_expansion
from fuzzyflow_geo.solvers.flow_curve import flow_curve


@dataclass(frozen=True)
class Expansion(Generic[Changed]):
    """``added`` is what the narrowest place of a part needs."""

    part: Changed
    added: float
    price: float


@dataclass(frozen=True)
class Plan(Generic[Changed]):
    """``flow`` is the maximum flow once the expansions are built. The dearest comes first."""

    goal: Goal
    expansions: list[Expansion[Changed]]
    flow: FuzzyAnswer

    @property
    def price(self) -> float:
        return sum(expansion.price for expansion in self.expansions)


class Goal:
    """A target, and the cheapest way to it: the room ``added`` to each member, and ``leg_flow``."""

    def __init__(
        self, baseline: FlowResult, target: Triangular, certainty: float, price: FuzzyInput | None
    ) -> None:
        journey, network = baseline.journey, baseline.network
        self.baseline, self.target, self.certainty = baseline, target, certainty
        self.price_unit = f"km × {network.unit}" if price is None else "price units"
        self.wanted = wanted = target.cut(1 - certainty)[1]
        hubs, problem = np.full(len(network.hub_stations), np.inf), journey.problem
        self.prices = np.append(_section_prices(network, price), hubs)
        carried, self.added, self.leg_flow = cheapest_expansion(
            problem, self.prices[problem.element], wanted, -certainty
        )
        if carried < wanted:
            reason = journey.why_no_flow() or (
                "Stations' throughputs hold it back: raise those first."
            )
            raise InfeasibleError(
                f"No widening of lines carries {figure(wanted)} {network.unit} {journey.from_to}; "
                f"{figure(carried)} is the most. {reason}"
            )

    def __str__(self) -> str:
        cases = {0: "in the most plausible case", 1: "in every case"}
        between = f"with every figure {100 * self.certainty:g}% of the way to its worst"
        sure = cases.get(self.certainty, between)  # type: ignore[call-overload]
        return f"{value_wording(self.target)} {self.baseline.unit} {sure}"

    def to_build(self, room: Floats) -> Floats:
        """From the room that each member needs to the capacity that each element must be given."""
        needed = np.zeros(len(self.prices))
        needed[self.baseline.journey.problem.element] = room
        signed = at_level(self.baseline.network.model.signed_capacity, -self.certainty)
        return np.asarray(needed + np.maximum(-signed, 0) * (needed > 0))


def track_plan(goal: Goal) -> Plan[Part]:
    journey, needed = goal.baseline.journey, goal.to_build(goal.added)
    expansions = [
        Expansion(
            part,
            float(needed[part.elements].max()),
            float(needed[part.elements] @ goal.prices[part.elements]),
        )
        for part in parts_of(goal.baseline, np.flatnonzero(needed))
    ]
    capacity = journey.problem.member_capacity + needed[journey.problem.element]
    flow = journey.answer(flow_curve(replace(journey.problem, member_capacity=capacity)))
    return Plan(goal, sorted(expansions, key=lambda expansion: -expansion.price), flow)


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
