"""Words for a flow that the terminal and the page share."""

from __future__ import annotations

from collections.abc import Sequence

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
    for route, own in zip(routes, passed, strict=True):
        via = list(dict.fromkeys(route.via))
        chosen: set[str] = set(via) if len(via) <= most + 2 else set()
        for other in passed:
            apart = [name for name in via if name not in other]
            if apart and len(chosen) < most and chosen <= other and other is not own:
                chosen.add(apart[len(apart) // 2])
        spread = [via[len(via) * (2 * nth + 1) // (2 * most)] for nth in range(most) if via]
        chosen.update([name for name in spread if name not in chosen][: max(most - len(chosen), 0)])
        picked.append([name for name in via if name in chosen])
    return picked
