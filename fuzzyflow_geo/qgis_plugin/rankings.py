"""Closures and upgrades."""

from __future__ import annotations

from typing import Any, ClassVar

from .job import Job
from .layer_outputs import STATIONS_OUTPUT, LayerOutput
from .parameters import add_options
from .question import Question, corner_labels, corners


class Closures(Question):
    """Closes each stretch and each station in turn, and ranks them by the flow that is lost
    between two stations.

    Choose the railway lines and the stations, or only the sections of a saved network. Give each
    end by name, or press … beside its point and click near it on the map.

    With a demand, closures are ranked by what they add to its cost instead.

    The layers hold only the closures that do harm, worst first, with the flow that remains. The
    report is in the Results Viewer.
    """

    key = "closures"
    title = "Closures"
    layers = (
        LayerOutput("CLOSURES", "Closures", "closures"),
        LayerOutput("CLOSURE_STATIONS", "Closures of stations", "closure_stations"),
        STATIONS_OUTPUT,
    )
    numbers: ClassVar[dict[str, str]] = {
        **corner_labels("FLOW", "Flow with nothing closed"),
        "WORST_LOSS": "Most flow that one closure loses, most plausibly",
    }

    def add_own_parameters(self) -> None:
        add_options(self, "DEMAND")

    def figures(self, document: dict[str, Any]) -> dict[str, Any]:
        loss = max((row["loss"] for row in document["closures"]), default=0)
        return {**corners("FLOW", document["flow"]), "WORST_LOSS": loss}


class Upgrades(Question):
    """Finds where added capacity raises the flow between two stations.

    Choose the railway lines and the stations, or only the sections of a saved network. Give each
    end by name, or press … beside its point and click near it on the map.

    Give a capacity to try adding, a flow to reach, or both. The first tries each stretch on its
    own, and ranks those that help as Upgrades. The second finds the cheapest set of stretches to
    widen together, as Expansions.

    The report is in the Results Viewer.
    """

    key = "upgrades"
    title = "Upgrades"
    layers = (
        LayerOutput("UPGRADES", "Upgrades", "upgrades"),
        LayerOutput("UPGRADE_STATIONS", "Upgrades of stations", "upgrade_stations"),
        LayerOutput("EXPANSIONS", "Expansions", "expansions"),
        STATIONS_OUTPUT,
    )
    numbers: ClassVar[dict[str, str]] = {
        **corner_labels("FLOW", "Flow today"),
        "BEST_GAIN": "Most flow that one upgrade gains, most plausibly",
        "PRICE": "Price of the expansions",
    }

    def add_own_parameters(self) -> None:
        add_options(self, "ADD", "TARGET", "CERTAINTY", "PRICE_FIELD")

    def work(self, job: Job) -> dict[str, Any]:
        results = super().work(job)
        # Zero would claim that upgrades were tried and none helps.
        return results if job.text("ADD") else {**results, "BEST_GAIN": None}

    def figures(self, document: dict[str, Any]) -> dict[str, Any]:
        return {
            **corners("FLOW", document["flow"]),
            "BEST_GAIN": max((row["gain"] for row in document["upgrades"]), default=0),
            "PRICE": document.get("plan", {}).get("price"),
        }
