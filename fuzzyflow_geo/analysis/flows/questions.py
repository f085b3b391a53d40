"""The two main questions: how much can move, and at what cost."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from fuzzyflow_geo.analysis.flows.demand import Demand, require_fit
from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.analysis.flows.result import FlowResult
from fuzzyflow_geo.analysis.moves.journey import with_reversals
from fuzzyflow_geo.analysis.scenarios.scenario import ScenarioSource, read_scenario
from fuzzyflow_geo.analysis.scenarios.texts import Texts, scenario_sources
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.fuzzy.triangular import Triangular
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.stations.places import Places, with_points
from fuzzyflow_geo.network.values.fuzzy_columns import FuzzyInput
from fuzzyflow_geo.phrases import quotable

SOLVERS = ("fast", "paper")


def max_flow(
    network: RailNetwork,
    origin: Places,
    destination: Places,
    *,
    scenario: ScenarioSource | list[ScenarioSource] | None = None,
    close: Texts = None,
    set_capacity: Texts = None,
    add_capacity: Texts = None,
    add_link: Texts = None,
    set_tracks: Texts = None,
    solver: str = "fast",
    reversals: str = "anywhere",
    max_detour: float | str | None = None,
) -> FlowResult:
    """Find how much can move between stations, and a cheapest way to move it.

    Parameters
    ----------
    network
        From ``read_network``.
    origin, destination
        A name, a code, a pair of longitude and latitude, or a list of these, which are pooled.
    scenario
        Changes to make first: a TOML file, a mapping of the same shape, or a list of these. The
        result's ``baseline`` is then the answer without them.
    close
        More such changes, each a text or a list of texts as the command takes them: a station,
        "A..B" for the line between two, "line:ID", "c:ID" for a corridor, or a file of polygons.
    set_capacity, add_capacity
        Such as "A..B=30" or "Topki=20±5", in the network's ``unit``.
    add_link
        A new two-way line, as "A..B=30", or "A..B=30@12" with a cost.
    set_tracks
        Such as "A..B=2": the number of tracks of every corridor between them.
    solver
        "fast", or "paper" for the paper's own algorithm. The figures are the same.
    reversals
        Where trains may change direction: "anywhere", at "stations" only, or "none".
    max_detour
        Use only track that lies on some route at most this many times as long as the shortest.

    Returns
    -------
    FlowResult
        Its ``flow`` is in the network's ``unit``, which is trains/day unless it was read with
        another. In its tables, ``length_m`` is in metres.

    Raises
    ------
    InputError
        If a station is unknown, ambiguous or at both ends, or a change cannot be made. Stations
        that are not connected are no error: the flow is 0, and a warning says why.

    Examples
    --------
    >>> ff.max_flow(network, "Kemerovo", "Novosibirsk-Glavny").flow
    <at least 41, most plausibly 50, at most 59>
    >>> ff.max_flow(network, "Kemerovo", "Novosibirsk-Glavny", close="Topki..Proektnaya").flow.mode
    28.0
    """
    scenario = (
        scenario_sources(scenario, close, set_capacity, add_capacity, add_link, set_tracks) or None
    )
    arguments = quotable(
        origin=origin,
        destination=destination,
        scenario=scenario,
        solver=solver,
        reversals=reversals,
        max_detour=max_detour,
    )
    journey = Journey.between(network, origin, destination, max_detour=max_detour)
    return _ask(journey, None, scenario, solver, reversals, arguments)


def min_cost_flow(
    network: RailNetwork,
    origin: Places,
    destination: Places,
    *,
    demand: FuzzyInput,
    scenario: ScenarioSource | list[ScenarioSource] | None = None,
    close: Texts = None,
    set_capacity: Texts = None,
    add_capacity: Texts = None,
    add_link: Texts = None,
    set_tracks: Texts = None,
    solver: str = "fast",
    reversals: str = "anywhere",
    max_detour: float | str | None = None,
) -> FlowResult:
    """Find the cheapest way to move a demand, and how sure it is that it fits.

    Parameters
    ----------
    network, origin, destination, scenario, close, set_capacity, add_capacity, add_link, solver
        As for ``max_flow``.
    set_tracks, reversals, max_detour
        As for ``max_flow``.
    demand
        A number, a ``Triangular``, or text such as "45±8", in the network's ``unit``.

    Returns
    -------
    FlowResult
        Its ``cost`` is in the network's ``cost_unit``, and is infinite where the demand does not
        fit. Its ``demand`` has the ``possibility`` and ``necessity`` of fitting, from 0 to 1.

    Raises
    ------
    InfeasibleError
        If the demand's most plausible value does not fit.
    InputError
        If the demand cannot be read, and as for ``max_flow``.

    Examples
    --------
    >>> result = ff.min_cost_flow(network, "Kemerovo", "Novosibirsk-Glavny", demand="45+-8")
    >>> result.cost.mode, round(result.demand.necessity, 2)
    (3562.0, 0.29)
    """
    scenario = (
        scenario_sources(scenario, close, set_capacity, add_capacity, add_link, set_tracks) or None
    )
    arguments = quotable(
        origin=origin,
        destination=destination,
        demand=demand,
        scenario=scenario,
        solver=solver,
        reversals=reversals,
        max_detour=max_detour,
    )
    value = network.value(demand, "The demand")
    journey = Journey.between(network, origin, destination, max_detour=max_detour)
    return _ask(journey, value, scenario, solver, reversals, arguments)


def _ask(
    journey: Journey,
    value: Triangular | None,
    source: ScenarioSource | list[ScenarioSource] | None,
    solver: str,
    reversals: str,
    arguments: dict[str, Any],
) -> FlowResult:
    if solver not in SOLVERS:
        raise InputError(f"The solver is {solver!r}; give {' or '.join(SOLVERS)}.")
    journey = with_reversals(replace(journey, by_stretch=solver == "paper"), reversals)
    scenario = baseline = None
    if source:
        from fuzzyflow_geo.analysis.scenarios.changes import apply_scenario

        scenario = read_scenario(source)
        places = [text for change in scenario.changes for text in change.places()]
        before = replace(journey, network=with_points(journey.network, places))
        journey = replace(journey, network=apply_scenario(before.network, scenario))
        demand = None if value is None else Demand.against(value, before.curve)
        if demand and not demand.fits:
            scenario.warnings.append(
                "Without the changes the demand does not fit, so the baseline is the maximum flow."
            )
        baseline = _solve(before, demand if demand and demand.fits else None)
    result = _solve(journey, None if value is None else require_fit(journey, value))
    return replace(result, scenario=scenario, baseline=baseline, arguments=arguments)


def _solve(journey: Journey, demand: Demand | None) -> FlowResult:
    if not journey.by_stretch:
        return FlowResult(journey, demand)
    from fuzzyflow_geo.analysis.flows.paper_run import run_paper

    return FlowResult(journey, demand, run_paper(journey, demand.value.center if demand else None))
