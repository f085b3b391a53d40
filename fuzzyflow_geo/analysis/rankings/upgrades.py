"""Where added capacity helps: one stretch at a time, or the cheapest set that meets a target."""

from __future__ import annotations

from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import geopandas as gpd
import numpy as np

from fuzzyflow_geo.analysis.flows.demand import value_wording
from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.analysis.flows.result import FlowResult
from fuzzyflow_geo.analysis.rankings.expansion_plan import Plan, cheapest_plan
from fuzzyflow_geo.analysis.rankings.ranking import (
    Effect,
    Ranking,
    difference,
    part_frame,
    parts_of,
)
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.fuzzy.answer import FuzzyAnswer
from fuzzyflow_geo.fuzzy.levels import bounds_of
from fuzzyflow_geo.fuzzy.triangular import Triangular
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.stations.places import Places
from fuzzyflow_geo.network.values.fuzzy_columns import FuzzyInput
from fuzzyflow_geo.phrases import quotable
from fuzzyflow_geo.solvers.batch import Progress, Runner
from fuzzyflow_geo.solvers.expansion import solve_upgrades


@dataclass(frozen=True, eq=False, repr=False)
class UpgradesResult(Ranking):
    """From ``upgrades``.

    Its public attributes are ``upgrades``, ``expansions``, ``flow``, ``baseline``, ``unit`` and
    ``warnings``.
    """

    added: Triangular | None
    plan: Plan | None

    told_by = "upgrades"

    @property
    def command(self) -> str:
        return "upgrades"

    @property
    def question(self) -> str:
        return f"Upgrades that raise the flow {self.baseline.journey.from_to}"

    @property
    def answer(self) -> str:
        sentences = []
        if self.added is not None and self.effects:
            best = self.effects[0]
            sentences.append(
                f"Adding {value_wording(self.added)} helps most on {best.part}: the flow in "
                f"{self.unit} is then {best.flow}."
            )
        elif self.added is not None:
            advice = "" if self.plan else " --target looks for a set of lines that does."
            sentences.append(
                f"No single upgrade gains anything, as other lines or stations bind too.{advice}"
            )
        return " ".join([*sentences, *([str(self.plan)] if self.plan else [])])

    @cached_property
    def upgrades(self) -> gpd.GeoDataFrame:
        """Each single upgrade that gains something, best first."""
        return self.effect_frame(
            {
                "gain": [self.gain(effect) for effect in self.effects],
                "binds_next": ["; ".join(map(str, effect.binds_next)) for effect in self.effects],
            }
        )

    @cached_property
    def expansions(self) -> gpd.GeoDataFrame:
        """The cheapest set that carries the target, dearest first; empty without a target."""
        items = self.plan.expansions if self.plan else []
        extra = {"add": [item.added for item in items], "price": [item.price for item in items]}
        return part_frame(self.network, [item.part for item in items], extra)

    def gain(self, effect: Effect) -> float:
        return difference(effect.flow.mode, self.baseline.flow.mode)

    @property
    def flow(self) -> FuzzyAnswer:
        """The maximum flow once the ``expansions`` are built."""
        return self.warned(self.plan.flow if self.plan else self.baseline.flow)


def upgrades(
    network: RailNetwork,
    origin: Places,
    destination: Places,
    *,
    add: FuzzyInput | None = None,
    target: FuzzyInput | None = None,
    certainty: float | str = 1.0,
    price: FuzzyInput | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> UpgradesResult:
    """Find what adding capacity to each stretch gains, the cheapest way to a target, or both.

    Parameters
    ----------
    network, origin, destination
        As for ``max_flow``.
    add
        The capacity to try on each stretch, and on each station that has a throughput.
    target
        The flow to carry. It and ``add`` are in the network's ``unit``.
    certainty
        The necessity with which the target must fit: 0 in the most plausible case, 1 in every case.
    price
        The lines' column with the price of one more unit of capacity, or one price for every
        line. By default it is the length in km.
    executor, progress
        As for ``closures``.

    Returns
    -------
    UpgradesResult
        Its ``upgrades`` table answers ``add``, and its ``expansions`` and ``flow`` answer
        ``target``. Flows are in the network's ``unit``, and ``length_m`` in metres.

    Raises
    ------
    InfeasibleError
        If no widening of existing lines carries the target.
    InputError
        If neither ``add`` nor ``target`` is given, or a station or value cannot be used.

    Examples
    --------
    >>> ff.upgrades(network, "Kemerovo", "Novosibirsk-Glavny", target=60).flow
    <at least 60, most plausibly 69, at most 78>
    """
    certainty = _read_certainty(certainty)
    if add is None and target is None:
        raise InputError("Say what to find: --add 10 tries each stretch, --target 80 finds a set.")
    if target is None and (price is not None or certainty != 1):
        raise InputError("--price and --certainty belong to --target. Add it, or leave them out.")
    added = None if add is None else network.value(add, "--add")
    goal = None if target is None else network.value(target, "--target")
    baseline = FlowResult(Journey.between(network, origin, destination))
    effects = [] if added is None else _single_upgrades(baseline, added, Runner(executor, progress))
    plan = None if goal is None else cheapest_plan(baseline, goal, certainty, price)
    tried = 0 if added is None else baseline.stretches.count + len(baseline.network.hub_stations)
    arguments = quotable(
        origin=origin, destination=destination, add=add, target=target, price=price
    )
    arguments |= {} if goal is None else {"certainty": certainty}
    return UpgradesResult(baseline, effects, tried - len(effects), arguments, added, plan)


def _read_certainty(given: float | str) -> float:
    with suppress(TypeError, ValueError):
        if 0 <= float(given) <= 1:
            return float(given)
    raise InputError(f"--certainty is {given!r}; give 0 (most plausible case) to 1 (every case).")


def _single_upgrades(baseline: FlowResult, added: Triangular, runner: Runner) -> list[Effect]:
    journey, stretches = baseline.journey, baseline.stretches
    problem = journey.problem
    # To gain at some level, a stretch must be in every minimum cut there, so in the known one.
    group = stretches.of_element[problem.element]
    parts = parts_of(baseline, stretches.elements_of(group[journey.curve.limiting]))
    members = [np.flatnonzero(group == stretches.of_element[part.elements[0]]) for part in parts]
    outcomes = runner.run(solve_upgrades, (problem, bounds_of(added)), members)
    effects = [
        Effect(part, journey.answer(curve), binds_next=parts_of(baseline, problem.element[cut]))
        for part, (curve, cut) in zip(parts, outcomes, strict=True)
        if curve.differs_from(journey.curve)
    ]
    return sorted(
        effects, key=lambda effect: (-effect.flow.mode, -effect.flow.low, -effect.flow.high)
    )
