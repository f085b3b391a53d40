"""The result of asking where more capacity helps."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import geopandas as gpd
import numpy as np

from fuzzyflow_geo.analysis.flows.demand import value_wording
from fuzzyflow_geo.analysis.rankings.corridor_plan import scenario_of
from fuzzyflow_geo.analysis.rankings.corridor_upgrades import takes_no_track
from fuzzyflow_geo.analysis.rankings.expansion_plan import Plan, track_plan
from fuzzyflow_geo.analysis.rankings.ranking import (
    Effect,
    Ranking,
    TrackEffects,
    difference,
    flow_columns,
)
from fuzzyflow_geo.analysis.rankings.row_groups import RowGroup, group_frame
from fuzzyflow_geo.analysis.rankings.track_parts import Part, part_frame
from fuzzyflow_geo.analysis.rankings.track_upgrades import track_upgrades
from fuzzyflow_geo.analysis.scenarios.corridor_choice import corridors_wording
from fuzzyflow_geo.fuzzy.answer import FuzzyAnswer
from fuzzyflow_geo.fuzzy.triangular import Triangular
from fuzzyflow_geo.phrases import counted, figure, listed
from fuzzyflow_geo.solvers.batch import Runner


@dataclass(frozen=True, eq=False, repr=False)
class UpgradesResult(Ranking):
    """From ``upgrades``.

    Its public attributes are ``baseline``, ``unit`` and ``warnings``; by corridor, ``corridors``
    and ``plan_scenario``; and by track, ``upgrades``, ``expansions`` and ``flow``.
    """

    added: Triangular | None
    corridor_plan: Plan[RowGroup] | None

    told_by = "upgrades"

    @property
    def command(self) -> str:
        return "upgrades"

    @property
    def question(self) -> str:
        return f"Upgrades that raise the flow {self.baseline.journey.from_to}"

    @property
    def adds_track(self) -> bool:
        return self.added is None and self.corridor_plan is None

    @property
    def step(self) -> str:
        """What is tried in each place."""
        return "one more track" if self.added is None else f"{value_wording(self.added)} more"

    @property
    def answer(self) -> str:
        plan, sentences = self.corridor_plan, []
        if self.ranked:
            best = self.ranked[0]
            step = "One more track" if self.added is None else f"Adding {value_wording(self.added)}"
            most = (
                "helps most"
                if self.gain(best)
                else "gains nothing in the most plausible case, but helps in others"
            )
            sentences.append(
                f"{step} {most} on {listed(best.part.names, 3)}: the flow in "
                f"{self.unit}{self.baseline.directions} is then {best.flow}."
            )
        elif self.added is not None or not plan:
            advice = "" if plan else " --target looks for a set of lines that does."
            sentences.append(
                "No single upgrade gains anything, as other lines or stations are just as tight."
                + advice
            )
        if plan:
            sentences.append(self.plan_wording(plan, "place", "places"))
        return " ".join(sentences)

    def plan_wording(self, plan: Plan[Any], noun: str, plural: str) -> str:
        goal = f"{plan.goal}{self.baseline.directions.rstrip(',')}"
        if not plan.expansions:
            return f"The network already carries {goal}."
        return (
            f"To carry {goal}, widen {counted(len(plan.expansions), noun, plural)} at a price of "
            f"{figure(self.shown_price(plan.price))} {plan.goal.price_unit}. "
            f"The flow is then {plan.flow}."
        )

    def plan_notes(self) -> list[str]:
        """Why a row may add more than the flow lacks."""
        if not (plan := self.corridor_plan):
            return []
        lacking = plan.goal.wanted - self.baseline.journey.curve.at(-plan.goal.certainty)
        if all(one.added <= math.ceil(lacking * 1.01) for one in plan.expansions):
            return []
        full = ", or today's trains overfill it" * bool(self.network.traffic_label)
        return [
            f"A row adds more than is lacking if this flow can use only some of its tracks{full}."
        ]

    def shown_price(self, price: float) -> float:
        return round(price) if self.baseline.journey.in_whole_trains and price >= 10 else price

    @cached_property
    def warnings(self) -> list[str]:
        return [*(self._track_warnings() if self.adds_track else []), *self.baseline.warnings]

    def _track_warnings(self) -> Iterator[str]:
        network, corridors = self.network, self.network.corridors
        tried = np.concatenate(
            [np.zeros(0, np.int64), *(one.part.corridors for one in self.ranked)]
        )
        tried = np.unique(tried)
        if len(unknown := tried[np.isnan(network.track_count.tracks[tried])]):
            yield (
                f"The number of tracks is unknown on {corridors_wording(network, unknown)}. The "
                "figures are for a double line there, which it may be already. Give --tracks."
            )
        given = corridors.reduce(np.logical_or, network.lines.values.capacity_given)
        if given[tried].any():
            yield (
                "What one more track adds to a given capacity is assumed, from the number of "
                "tracks. --add tries a figure of your own."
            )
        marked = self.baseline.likeliest.bottleneck[: len(corridors.of_section)]
        untried = np.flatnonzero(takes_no_track(network) & corridors.reduce(np.logical_or, marked))
        if len(untried):
            yield (
                f"No track was tried on {corridors_wording(network, untried)}, whose capacity is "
                "given for an unknown number of tracks. Give --tracks, or try --add."
            )

    @cached_property
    def corridors(self) -> gpd.GeoDataFrame:
        """The rows ``in_plan``, which carry the target together, and then each single upgrade.

        All of a row's ``ids`` are widened. A single upgrade's ``add`` is blank if it is a track.
        """
        items, ranked = self.corridor_plan.expansions if self.corridor_plan else [], self.ranked
        step, blank = self.added.mode if self.added else math.nan, [math.nan] * len(items)
        extra: dict[str, list[Any]] = {
            "in_plan": [True] * len(items) + [False] * len(ranked),
            "add": [item.added for item in items] + [step] * len(ranked),
            "price": [item.price for item in items] + [math.nan] * len(ranked),
            **flow_columns([None for _ in items] + [effect.flow for effect in ranked]),
            "gain": blank + [self.gain(effect) for effect in ranked],
            "binds_next": [""] * len(items) + list(map(_binds_next, ranked)),
        }
        groups = [item.part for item in items] + [effect.part for effect in ranked]
        return group_frame(self.network, groups, extra).astype({"in_plan": bool})

    @property
    def plan_scenario(self) -> dict[str, Any] | None:
        """The plan by corridor as a ``scenario``, if it has anything to build."""
        plan = self.corridor_plan
        return scenario_of(plan.expansions) if plan and plan.expansions else None

    @cached_property
    def plan(self) -> Plan[Part] | None:
        return track_plan(self.corridor_plan.goal) if self.corridor_plan else None

    @cached_property
    def upgrades(self) -> gpd.GeoDataFrame:
        """Each single stretch or station on which ``add`` gains something, best first."""
        extra: dict[str, list[Any]] = {
            **flow_columns([effect.flow for effect in self.effects]),
            "gain": [self.gain(effect) for effect in self.effects],
            "binds_next": list(map(_binds_next, self.effects)),
        }
        return part_frame(self.network, [effect.part for effect in self.effects], extra)

    @cached_property
    def expansions(self) -> gpd.GeoDataFrame:
        """The cheapest tracks that carry the target, dearest first; empty without a target."""
        items = self.plan.expansions if self.plan else []
        extra = {"add": [item.added for item in items], "price": [item.price for item in items]}
        return part_frame(self.network, [item.part for item in items], extra)

    def gain(self, effect: Effect[Any]) -> float:
        return difference(effect.flow.mode, self.baseline.flow.mode)

    @property
    def flow(self) -> FuzzyAnswer:
        """The maximum flow once the ``expansions`` are built."""
        return self.warned(self.plan.flow if self.plan else self.baseline.flow)

    def _solve_by_track(self) -> TrackEffects:
        if self.added is None:
            return TrackEffects([], 0)
        return track_upgrades(self.baseline, self.added, Runner())


def _binds_next(effect: Effect[Any]) -> str:
    return "; ".join(map(str, effect.binds_next))
