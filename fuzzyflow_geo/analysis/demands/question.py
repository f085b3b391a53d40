"""Asking whether many demands fit together."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import replace

import pandas as pd

from fuzzyflow_geo.analysis.demands.caveats import ON_CORRIDORS
from fuzzyflow_geo.analysis.demands.corridor_plan import CorridorPlan
from fuzzyflow_geo.analysis.demands.demand_set import DemandSet, find_demands
from fuzzyflow_geo.analysis.demands.outcome import Outcome
from fuzzyflow_geo.analysis.demands.result import AssignResult
from fuzzyflow_geo.analysis.flows.detours import read_max_detour
from fuzzyflow_geo.analysis.scenarios.changes import apply_scenario
from fuzzyflow_geo.analysis.scenarios.scenario import ScenarioSource, read_scenario
from fuzzyflow_geo.analysis.scenarios.texts import Texts, scenario_sources
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.tables.demands import read_demands
from fuzzyflow_geo.io.tables.table import TableSource
from fuzzyflow_geo.network.corridors.finding.layer_kind import TRACKS
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.stations.places import with_points
from fuzzyflow_geo.phrases import figure, quotable
from fuzzyflow_geo.solvers.demands.solve import solve_plan


def assign(
    network: RailNetwork,
    demands: TableSource,
    *,
    max_detour: float | str | None = None,
    scenario: ScenarioSource | list[ScenarioSource] | None = None,
    close: Texts = None,
    set_capacity: Texts = None,
    add_capacity: Texts = None,
    add_link: Texts = None,
    set_tracks: Texts = None,
    progress: Callable[[int, int], None] | None = None,
) -> AssignResult:
    """Find whether many demands fit together, how far they could grow, and their cheapest routes.

    Parameters
    ----------
    network
        From ``read_network``.
    demands
        A CSV file, a workbook or a DataFrame: from, to and demand in each row, or a matrix with
        origins down its side and destinations along its top.
    max_detour
        Keep each demand to corridors on some route at most this many times as long as its
        shortest.
    scenario, close, set_capacity, add_capacity, add_link, set_tracks
        As for ``max_flow``. The result's ``baseline`` is then the answer without the changes.
    progress
        Called often, with the steps done and the steps in all.

    Returns
    -------
    AssignResult
        With ``fits``, ``demand``, ``growth``, ``cost`` and ``left_behind``, and the tables
        ``demands``, ``routes``, ``corridors`` and ``bottlenecks``. Flows are in the network's
        ``unit``. A plan that does not fit is no error: the most that can be carried is carried.

    Raises
    ------
    InputError
        If the table cannot be read, names unknown stations, or a change cannot be made.

    Examples
    --------
    >>> import pandas as pd
    >>> plan = pd.DataFrame({"from": ["Kemerovo", "Topki"], "to": "Sokur", "demand": [10, 5]})
    >>> ff.assign(network, plan).fits
    True
    """
    sources = (
        scenario_sources(scenario, close, set_capacity, add_capacity, add_link, set_tracks) or None
    )
    arguments = quotable(demands=demands, max_detour=max_detour, scenario=sources)
    max_detour = read_max_detour(max_detour)
    if not isinstance(demands, str | os.PathLike | pd.DataFrame):
        raise InputError(f"The demands are a {type(demands).__name__}. Give a file or a DataFrame.")
    changes = read_scenario(sources) if sources else None
    network = with_points(network, [])
    index = network.station_index
    table = read_demands(demands, network.notation, lambda text: bool(index.find(text)))
    places = [text for change in (changes.changes if changes else []) for text in change.places()]
    network = with_points(network, [*dict.fromkeys(table.places.ravel()), *places])
    found = find_demands(network, table)
    network = _with_notes(network, found, max_detour)
    network = network.reading([] if isinstance(demands, pd.DataFrame) else [demands])
    networks = [network, apply_scenario(network, changes)] if changes else [network]

    outcomes: list[Outcome] = []
    for number, own in enumerate(networks):

        def report(done: int, total: int, number: int = number) -> None:
            if progress:
                progress(number * total + done, len(networks) * total)

        plan = CorridorPlan(own, found, max_detour)
        outcomes.append(Outcome(plan, solve_plan(plan.plan, report), *outcomes))
    baseline = AssignResult(outcomes[0]) if changes else None
    return AssignResult(outcomes[-1], changes, baseline, arguments)


def _with_notes(network: RailNetwork, demands: DemandSet, max_detour: float | None) -> RailNetwork:
    """Every form of an answer shows its network's notes, so the question's own go on a copy."""
    findings = network.findings.copy()
    for note in demands.notes:
        findings.note(note.text, warning=note.warning)
    if network.corridors.drawn == TRACKS:
        findings.note(ON_CORRIDORS)
    if max_detour is not None:
        findings.note(
            f"Each demand keeps to corridors on some route at most {figure(max_detour)} times as "
            "long as its shortest."
        )
    return replace(network, findings=findings)
