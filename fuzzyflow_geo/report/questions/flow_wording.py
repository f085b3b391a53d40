"""Words for a flow that the terminal and the page share."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from fuzzyflow_geo.analysis.flows.detours import LONG_DETOUR, Detour
from fuzzyflow_geo.analysis.flows.find_out import Unknown
from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.analysis.flows.routes import Route
from fuzzyflow_geo.arrays import Floats
from fuzzyflow_geo.phrases import counts_trains, distance, figure, whole_range


def shown_bounds(journey: Journey, bounds: Floats, *, given: bool) -> tuple[float, float, float]:
    low, mode, high = bounds.tolist()
    if given or not counts_trains(journey.network.unit):
        return low, mode, high
    return whole_range(low, mode, high)


def capacity_range(journey: Journey, bounds: Floats, *, given: bool) -> str:
    ends = shown_bounds(journey, bounds, given=given)
    return "..".join(map(figure, ends)) + " assumed" * (not given)


def cost_wording(journey: Journey, cost: float) -> str:
    return figure(round(cost) if journey.in_whole_trains and cost >= 10 else cost)


def detour_sentence(journey: Journey, detour: Detour | None, level: float = 0.0) -> str:
    """Empty unless some of the flow goes a long way round."""
    if detour is None or not detour.long:
        return ""
    direct, long = (journey.worded(flow, level) for flow in (detour.direct, detour.long))
    remedy = f" --max-detour {LONG_DETOUR:g} leaves detours out." * (not journey.max_detour)
    return (
        f"The direct way ({distance(detour.shortest)}) takes {direct}, and a long detour "
        f"(up to {distance(detour.longest)}) takes {long}.{remedy}"
    )


def unknown_label(unknown: Unknown) -> str:
    return f"{unknown.row}{', whose number of tracks is unknown' * unknown.tracks_unknown}"


def narrowed_range(journey: Journey, unknown: Unknown) -> str:
    low, high = unknown.low, unknown.high
    if journey.in_whole_trains:
        low, _, high = whole_range(low, low, high)
    return figure(low) if figure(low) == figure(high) else f"{figure(low)} to {figure(high)}"


def telling_stations(routes: Sequence[Route], most: int) -> list[list[str]]:
    """For each route, a few of its stations in order, among them those that tell it from others."""
    passed, picked = [set(route.via) for route in routes], []
    for route in routes:
        via = list(dict.fromkeys(route.via))
        chosen = set(range(len(via))) if len(via) <= most + 2 else set()
        for other in passed:
            apart = [at for at, name in enumerate(via) if name not in other]
            if apart and len(chosen) < most - 1 and all(via[at] in other for at in chosen):
                chosen.add(apart[len(apart) // 2])
        while len(chosen) < min(most, len(via)):
            start, end = max(
                pairwise(sorted({-1, *chosen, len(via)})), key=lambda gap: gap[1] - gap[0]
            )
            chosen.add((start + end) // 2)
        picked.append([via[at] for at in sorted(chosen)])
    return picked
