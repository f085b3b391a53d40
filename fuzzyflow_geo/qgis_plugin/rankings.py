"""Closures and upgrades."""

from __future__ import annotations

from typing import Any, ClassVar

from .job import Job
from .layer_outputs import STATIONS_OUTPUT, LayerOutput
from .question import Question, corner_labels, corners


class Closures(Question):
    """Closes each corridor and each station in turn, and ranks them by the flow that is lost
    between two stations.

    Choose the railway lines and the stations, or only the sections of a saved network. Give each
    end by name, or press … beside its point and click near it on the map.

    With a demand, closures are ranked by what they add to its cost instead.

    The layers hold only the closures that do harm, worst first, with the flow that remains. Ask
    for Closures to see the loss of one track at a time. The report is in the Results Viewer.
    """

    key = "closures"
    title = "Closures"
    own_options = ("DEMAND",)
    layers = (
        LayerOutput("CORRIDORS", "Closures by corridor", "corridors"),
        LayerOutput("CLOSURE_STATIONS", "Closures of stations", "closure_stations"),
        LayerOutput("CLOSURES", "Closures", "closures", by_default=False),
        STATIONS_OUTPUT,
    )
    numbers: ClassVar[dict[str, str]] = {
        **corner_labels("FLOW", "Flow with nothing closed"),
        "CORRIDOR_LOSS": "Most flow lost with one corridor or station, most plausibly",
        "WORST_LOSS": "Most flow lost with one track or station, most plausibly",
    }

    def figures(self, document: dict[str, Any]) -> dict[str, Any]:
        return {
            **corners("FLOW", document["flow"]),
            "CORRIDOR_LOSS": _most("loss", document["corridors"]),
            "WORST_LOSS": _most("loss", document["closures"]),
        }


class Upgrades(Question):
    """Finds where one more track, or added capacity, raises the flow between two stations.

    Choose the railway lines and the stations, or only the sections of a saved network. Give each
    end by name, or press … beside its point and click near it on the map.

    With nothing else filled in, it tries one more track on each corridor, and ranks those that
    help. Give a capacity to try adding that instead. Give a flow to reach for the cheapest set of
    corridors to widen together.

    Ask for Upgrades and Expansions to see the last two track by track. The report is in the
    Results Viewer.
    """

    key = "upgrades"
    title = "Upgrades"
    own_options = ("ADD", "TARGET", "CERTAINTY", "PRICE_FIELD")
    layers = (
        LayerOutput("CORRIDORS", "Upgrades by corridor", "corridors"),
        LayerOutput("CORRIDOR_STATIONS", "Stations to upgrade", "corridor_stations"),
        LayerOutput("UPGRADES", "Upgrades", "upgrades", by_default=False),
        LayerOutput(
            "UPGRADE_STATIONS", "Upgrades of stations", "upgrade_stations", by_default=False
        ),
        LayerOutput("EXPANSIONS", "Expansions", "expansions", by_default=False),
        STATIONS_OUTPUT,
    )
    numbers: ClassVar[dict[str, str]] = {
        **corner_labels("FLOW", "Flow today"),
        "CORRIDOR_GAIN": "Most flow gained on one corridor or station, most plausibly",
        "CORRIDOR_PRICE": "Price of reaching the flow, by corridors",
        "BEST_GAIN": "Most flow gained on one track or station, most plausibly",
        "PRICE": "Price of reaching the flow, track by track",
    }

    def work(self, job: Job) -> dict[str, Any]:
        results = super().work(job)
        # Zero would claim that upgrades were tried and none helps.
        if not job.text("ADD"):
            results["BEST_GAIN"] = None
            if results["PRICE"] is not None:
                results["CORRIDOR_GAIN"] = None
        return results

    def figures(self, document: dict[str, Any]) -> dict[str, Any]:
        return {
            **corners("FLOW", document["flow"]),
            "CORRIDOR_GAIN": _most("gain", document["corridors"]),
            "CORRIDOR_PRICE": document.get("corridor_plan", {}).get("price"),
            "BEST_GAIN": _most("gain", document["upgrades"]),
            "PRICE": document.get("plan", {}).get("price"),
        }


def _most(key: str, rows: list[dict[str, Any]]) -> float:
    return max((float(row[key]) for row in rows if key in row), default=0)
