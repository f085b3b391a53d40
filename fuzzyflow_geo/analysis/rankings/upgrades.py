"""Where more capacity helps: one line at a time, or the cheapest set that meets a target."""

from __future__ import annotations

from concurrent.futures import Executor
from contextlib import suppress

from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.analysis.rankings.corridor_plan import corridor_plan
from fuzzyflow_geo.analysis.rankings.corridor_upgrades import CorridorUpgrades, takes_no_track
from fuzzyflow_geo.analysis.rankings.expansion_plan import Goal
from fuzzyflow_geo.analysis.rankings.ranking import flow_under, solves_tracks_now
from fuzzyflow_geo.analysis.rankings.track_upgrades import track_upgrades
from fuzzyflow_geo.analysis.rankings.upgrades_result import UpgradesResult
from fuzzyflow_geo.analysis.scenarios.scenario import ScenarioSource
from fuzzyflow_geo.analysis.scenarios.texts import Texts, scenario_sources
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.stations.places import Places
from fuzzyflow_geo.network.values.fuzzy_columns import FuzzyInput
from fuzzyflow_geo.phrases import quotable
from fuzzyflow_geo.solvers.batch import Progress, Runner

__all__ = ["UpgradesResult", "upgrades"]


def upgrades(
    network: RailNetwork,
    origin: Places,
    destination: Places,
    *,
    add: FuzzyInput | None = None,
    target: FuzzyInput | None = None,
    certainty: float | str = 1.0,
    price: FuzzyInput | None = None,
    scenario: ScenarioSource | list[ScenarioSource] | None = None,
    close: Texts = None,
    set_capacity: Texts = None,
    add_capacity: Texts = None,
    add_link: Texts = None,
    set_tracks: Texts = None,
    max_detour: float | str | None = None,
    by_track: bool | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> UpgradesResult:
    """Find what adding capacity to each line gains, the cheapest way to a target, or both.

    With neither ``add`` nor ``target``, it tries one more track on each line.

    Parameters
    ----------
    network, origin, destination
        As for ``max_flow``.
    add
        The capacity to try on each line, and on each station that has a throughput.
    target
        The flow to carry. It and ``add`` are in the network's ``unit``.
    certainty
        The necessity with which the target must fit: 0 in the most plausible case, 1 in every case.
    price
        The lines' column with the price of one more unit of capacity, or one price for every
        line. By default it is the length in km.
    scenario, close, set_capacity, add_capacity, add_link, set_tracks, max_detour
        As for ``max_flow``. The ranking is of the network with these changes.
    by_track, executor, progress
        As for ``closures``.

    Returns
    -------
    UpgradesResult
        Its ``corridors`` table has the answer. Track by track, ``upgrades`` answers ``add``, and
        ``expansions`` and ``flow`` answer ``target``. Flows are in the network's ``unit``, and
        ``length_m`` in metres.

    Raises
    ------
    InfeasibleError
        If no widening of existing lines carries the target.
    InputError
        If a station or value cannot be used, or a track is to be added where every capacity is
        given for an unknown number of tracks.

    Examples
    --------
    >>> ff.upgrades(network, "Kemerovo", "Novosibirsk-Glavny", target=60).flow
    <at least 60, most plausibly 69, at most 78>
    """
    certainty = _read_certainty(certainty)
    if target is None and (price is not None or certainty != 1):
        raise InputError("--price and --certainty belong to --target. Add it, or leave them out.")
    added = None if add is None else network.value(add, "--add")
    goal = None if target is None else network.value(target, "--target")
    sources = scenario_sources(scenario, close, set_capacity, add_capacity, add_link, set_tracks)
    journey = Journey.between(network, origin, destination, max_detour=max_detour)
    baseline, runner = flow_under(journey, sources), Runner(executor, progress)
    if add is None and target is None and takes_no_track(baseline.network).all():
        raise InputError(
            "One more track cannot be tried, as the capacities are given for an unknown number of "
            "tracks. Give --tracks; or --add 10 tries each line, and --target 80 finds a set."
        )
    plan = None if goal is None else corridor_plan(Goal(baseline, goal, certainty, price))
    solved = None
    if added is not None and solves_tracks_now(by_track, runner):
        solved, progress = track_upgrades(baseline, added, runner), None
    ranks = added is not None or goal is None
    ranked = CorridorUpgrades(baseline, added).ranked(progress) if ranks else []
    arguments = quotable(
        origin=origin, destination=destination, add=add, target=target, price=price
    )
    arguments |= {} if goal is None else {"certainty": certainty}
    arguments |= quotable(scenario=sources or None, max_detour=max_detour)
    return UpgradesResult(baseline, ranked, solved, arguments, added, plan)


def _read_certainty(given: float | str) -> float:
    with suppress(TypeError, ValueError):
        if 0 <= float(given) <= 1:
            return float(given)
    raise InputError(f"--certainty is {given!r}; give 0 (most plausible case) to 1 (every case).")
