"""A journey on which trains reverse only at stations, or not at all."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from fuzzyflow_geo.analysis.flows.case_flow import CaseFlow, solve_case
from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.arrays import Bools, Floats, Ints, mask_of, owners
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.fuzzy.answer import ExactBounds
from fuzzyflow_geo.fuzzy.levels import at_level
from fuzzyflow_geo.network.moves.turns import Turns, ends_passed
from fuzzyflow_geo.solvers.chains import Chains, reduce_graph
from fuzzyflow_geo.solvers.crisp import TOLERANCE
from fuzzyflow_geo.solvers.flow_curve import FlowCurve
from fuzzyflow_geo.solvers.moves.turn_flows import TurnFlows
from fuzzyflow_geo.solvers.moves.turn_graph import turn_problem
from fuzzyflow_geo.solvers.problem import Problem

ANYWHERE, STATIONS, NONE = REVERSALS = ("anywhere", "stations", "none")


def with_reversals(journey: Journey, reversals: str) -> Journey:
    """The same journey, with trains reversing only where the rule lets them."""
    if reversals not in REVERSALS:
        raise InputError(f"--reversals is {reversals!r}; give {ANYWHERE}, {STATIONS} or {NONE}.")
    if reversals == ANYWHERE:
        return journey
    if Turns(journey.network).is_diagram:
        caveat = (
            f"--reversals {reversals} bans nothing here: the lines are only straight chords "
            "between stations, so their angles do not show where a train would reverse."
        )
        return replace(journey, lookup_warnings=[*journey.lookup_warnings, caveat])
    if journey.by_stretch:
        raise InputError(
            "--solver paper and --trace let trains reverse anywhere. "
            "Leave out either them or --reversals."
        )
    own = {column.name: getattr(journey, column.name) for column in fields(Journey)}
    return TurnJourney(**own, reversals=reversals)


@dataclass(frozen=True, eq=False)
class TurnJourney(Journey):
    """Its ``problem`` is on the graph of turns, where a leg's arcs share its capacity."""

    reversals: str = STATIONS

    is_network_flow: ClassVar[bool] = False

    @property
    def rules(self) -> list[str]:
        rule = "never reversing" if self.reversals == NONE else "reversing only at stations"
        return [*super().rules, rule]

    @cached_property
    def stretches(self) -> Chains:
        model = self.network.model
        return reduce_graph(model.graph, model.terminals, loops=True)

    @cached_property
    def chains(self) -> Chains:
        """The stretches, closed where a train would have to reverse within one."""
        chains = self.stretches
        inner = np.flatnonzero(np.diff(chains.owner) == 0)
        arriving, leaving = (ends[inner] for ends in ends_passed(chains.members, chains.along))
        banned = inner[~self._allowed(arriving, leaving)]
        graph, passable = chains.graph, ~mask_of(chains.graph.edge_count, chains.owner[banned])
        forward, backward = graph.forward & passable, graph.backward & passable
        return replace(chains, graph=replace(graph, forward=forward, backward=backward))

    @cached_property
    def problem_on_all_track(self) -> Problem:
        chains, model = self.chains, self.network.model
        entered = 2 * chains.members + ~chains.along
        end = np.column_stack([entered[chains.starts[:-1]], entered[chains.starts[1:] - 1] ^ 1])
        return turn_problem(
            chains,
            lambda into, out: self._allowed(end.ravel()[into], end.ravel()[out]),
            model.signed_capacity,
            model.cost,
            (self.sources, self.sinks),
        )

    @cached_property
    def _turns(self) -> Turns:
        return Turns(self.network)

    def _allowed(self, arriving: Ints, leaving: Ints) -> Bools:
        allowed = ~self._turns.reverses(arriving, leaving)
        if self.reversals == STATIONS:
            nodes = self._turns.node_of(arriving[~allowed])
            allowed[~allowed] = self._turns.at_station(nodes)
        return allowed

    @cached_property
    def flows(self) -> TurnFlows:
        return TurnFlows(self.problem)

    @cached_property
    def curve(self) -> FlowCurve:
        return self.flows.curve

    def most_on(self, problem: Problem, level: float) -> float:
        return TurnFlows(problem).most(level)

    def cost_bounds(self, demand: Floats, alphas: Iterable[float]) -> ExactBounds:
        return self.flows.cost_bounds(demand, alphas)

    def cost_by_volume(self, level: float) -> Floats:
        return self.flows.cost_by_volume(level)

    def why_no_flow(self) -> str | None:
        if self.curve.at(0.0) > 0:
            return None
        plain = Journey(**{column.name: getattr(self, column.name) for column in fields(Journey)})
        where, wider = (
            ("", STATIONS) if self.reversals == NONE else (" away from a station", ANYWHERE)
        )
        return plain.why_no_flow() or (
            f"The flow is 0: on every open way {plain.from_to} trains would have to "
            f"reverse{where}, which --reversals {self.reversals} forbids. "
            f"Try --reversals {wider}."
        )


@solve_case.register
def _solve_turn_case(
    journey: TurnJourney, demand: Floats | None, level: float, arc_flow: Floats | None = None
) -> CaseFlow:
    """A section's flow is that of both directions together, with the sign of the greater."""
    problem, flows, model = journey.problem, journey.flows, journey.network.model
    most = flows.most(level)
    wanted = None if demand is None else float(at_level(demand, -level))
    amount = most if wanted is None else min(wanted, most)
    arc_flow = flows.cheapest(level, amount)

    capacity = model.capacity_at(level)
    # The last member is the made-up leg for moves.
    size, element, leg = len(capacity), problem.element[:-1], owners(problem.starts)[:-1]
    along = np.append(journey.chains.along, np.ones(len(model.graph.hubs), dtype=bool))
    onward = (problem.leg_flow(arc_flow) >= -TOLERANCE * amount)[leg] == along
    flow = np.zeros(size)
    flow[element] = flows.load(arc_flow)[leg] * np.where(onward, 1, -1) + 0.0
    unit_cost = np.append(at_level(model.cost, -level), np.zeros(len(model.graph.hubs)))

    limit = flows.limit(level)
    limiting = flows.bottlenecks(level, arc_flow if amount == most else limit.flow)
    narrowest = capacity[element] <= problem.leg_capacity(level)[leg] * (1 + TOLERANCE)
    cut = problem.element[limit.cut.members]
    return CaseFlow(
        level=level,
        amount=amount,
        demand=wanted,
        fits=wanted is None or wanted <= most * (1 + TOLERANCE),
        cost=float(np.abs(flow) @ unit_cost),
        flow=flow,
        capacity=capacity,
        unit_cost=unit_cost,
        saturated=(flow != 0) & (np.abs(flow) >= capacity * (1 - 10 * TOLERANCE)),
        bottleneck=mask_of(size, element[limiting[leg] & narrowest]),
        cut=mask_of(size, cut[cut < size]),
        arc_flow=arc_flow,
    )
