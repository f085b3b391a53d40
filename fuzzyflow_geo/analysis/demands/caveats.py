"""What could make the answer about a traffic plan differ from the truth."""

from __future__ import annotations

import numpy as np

from fuzzyflow_geo.analysis.demands.outcome import Outcome
from fuzzyflow_geo.analysis.scenarios.scenario import Scenario
from fuzzyflow_geo.network.corridors.finding.layer_kind import TRACKS
from fuzzyflow_geo.network.pieces import gap_between, piece_of_nodes
from fuzzyflow_geo.phrases import counted, figure, listed

# A route this many times as long as its demand's cheapest is one that few planners would run.
_FAR = 2
_CHECKED_ON_TRACKS = 20
ON_CORRIDORS = (
    "Demands are solved on corridors: trains may change track and direction at any station or "
    "junction, and the track within those limits nothing. `maxflow` checks a pair track by track."
)


def plan_warnings(outcome: Outcome, scenario: Scenario | None) -> list[str]:
    found = [
        _without_route(outcome),
        _assumed(outcome),
        _far_round(outcome),
        _standing_still(outcome),
    ]
    found.append(_beyond_the_tracks(outcome))
    if scenario:
        found += [*scenario.warnings, _unseen_changes(outcome, scenario)]
    return [text for text in found if text]


def _without_route(outcome: Outcome) -> str | None:
    demands, network = outcome.plan.demands, outcome.plan.network
    cut_off = np.flatnonzero(~outcome.answer.routable & (demands.amount[2] > 0))
    if not len(cut_off):
        return None
    cut_off = cut_off[np.argsort(-demands.amount[1, cut_off], kind="stable")]
    starts, ends = (network.nodes_of([station]) for station in demands.ends[:, cut_off[0]])
    if not (len(starts) and len(ends)):
        why = "one of its stations is off the track."
    elif gap := gap_between(network, starts, ends):
        why = f"its stations are not connected. {gap.explained(network.lines.track.ground)}"
    else:
        why = "every way is closed, one-way in the other direction, or leads through sidings."
    which = " For the first," if len(cut_off) > 1 else " Here"
    count = counted(len(cut_off), "demand")
    return f"There is no route for {count}: {demands.labels(cut_off)}.{which} {why}"


def _assumed(outcome: Outcome) -> str | None:
    table = outcome.corridor_table
    limiting = table["stops_growth"] | table["bottleneck"].notna()
    assumed, matters = table["cap_source"] == "assumed", (table["flow"] > 0) | limiting
    if not (assumed & matters).any():
        return None
    extent = "all the corridors that it uses"
    if not assumed[matters].all():
        extent = (
            f"{(assumed & matters).sum():,} of the {counted(matters.sum(), 'corridor')} that it "
            f"uses, and {(assumed & limiting).sum():,} of the {limiting.sum():,} that limit it"
        )
    return (
        f"This answer rests on assumed capacities, on {extent}. "
        "Give real ones with --capacity, --table or --profile."
    )


def _far_round(outcome: Outcome) -> str | None:
    plan, loads = outcome.plan, outcome.answer.loads
    length = plan.per_element(plan.network.corridors.length)
    direct = outcome.answer.cheapest.total(length)[loads.demand]
    times = loads.total(length) / np.where(direct > 0, direct, np.inf)
    if plan.max_detour or not (times > _FAR).any():
        return None
    worst = plan.demands.label(loads.demand[times.argmax()])
    far = loads.flow[times > _FAR].sum()
    return (
        f"For lack of room, about {figure(round(far) or far)} {plan.network.unit} go more "
        f"than {_FAR} times as far as their cheapest route; {worst} goes {times.max():.1f} times "
        "as far. --max-detour 1.5, say, would rule that out."
    )


def _beyond_the_tracks(outcome: Outcome) -> str | None:
    """Check the largest demands, and any between separate pieces, each alone on the tracks."""
    network, demands = outcome.plan.network, outcome.plan.demands
    if network.corridors.drawn != TRACKS:
        return None
    carried = outcome.demand_table["carried"].to_numpy()
    piece = np.zeros(len(network.station_set), dtype=np.int64)
    piece[network.stops.station] = piece_of_nodes(network)[network.stops.node]
    order = np.lexsort((-carried, piece[demands.ends[0]] == piece[demands.ends[1]]))
    too_much = []
    for demand in order[carried[order] > 0][:_CHECKED_ON_TRACKS]:
        starts, ends = (network.nodes_of([station]) for station in demands.ends[:, demand])
        if not np.isin(starts, ends).any():
            most = network.model.problem(starts, ends).max_flow(0.0)
            if not most.fits(carried[demand] * (1 - 1e-6)):
                too_much.append(f"{demands.label(demand)} ({figure(most.value)} at most)")
    if not too_much:
        return None
    return (
        f"Track by track, less can move than is carried here for {listed(too_much, 3)}: the "
        "tracks do not join up at some station or junction. `maxflow` shows where."
    )


def _standing_still(outcome: Outcome) -> str | None:
    still = np.unique(outcome.answer.loads.demand[np.diff(outcome.walks.starts) == 0])
    if not len(still):
        return None
    return (
        "No corridor lies between the two stations of "
        f"{outcome.plan.demands.labels(still)}, so that is carried at no cost and fills no line. "
        "A smaller --station-radius may tell them apart."
    )


def _unseen_changes(outcome: Outcome, scenario: Scenario) -> str | None:
    of_section = outcome.plan.network.corridors.of_section
    unseen = [
        change.text
        for change in scenario.applied
        if change.station is None
        and len(change.sections)
        and (of_section[change.sections] < 0).all()
    ]
    if not unseen:
        return None
    return (
        f"These changes touch only sidings or track within a station or junction, which lies in "
        f"no corridor, so they have no effect here: {listed(unseen)}."
    )
