"""Maximum flow and minimum cost flow."""

from __future__ import annotations

from typing import Any, ClassVar

from .layer_outputs import STATIONS_OUTPUT, LayerOutput
from .question import FIT_LABELS, Question, corner_labels, corners, fit

_LAYERS = (
    LayerOutput("CORRIDORS", "Flow by corridor", "corridors"),
    LayerOutput("FLOWS", "Flows", "flows", by_default=False),
    LayerOutput("BOTTLENECKS", "Bottlenecks", "bottlenecks"),
    LayerOutput("BOTTLENECK_STATIONS", "Stations that are bottlenecks", "bottleneck_stations"),
    LayerOutput("ROUTES", "Routes", "routes", by_default=False),
    STATIONS_OUTPUT,
)


class MaximumFlow(Question):
    """Finds how many trains can move from one station to another: at least, most plausibly and
    at most.

    Choose the railway lines and the stations, or only the sections of a saved network. Give each
    end by name, or press … beside its point and click near it on the map.

    The layers show the most plausible case, by corridor; ask for Flows to see each track. A
    bottleneck limits every flow, so only there can added capacity help. The report, in the Results
    Viewer, shows the other cases too.

    With today's traffic, the answer is how many more trains fit.

    Lines that state no capacity get an assumed one, and the log warns if the answer rests on it.
    """

    key = "maxflow"
    title = "Maximum flow"
    layers = _LAYERS
    own_options = ("REVERSALS",)
    numbers = corner_labels("FLOW", "Flow")

    def figures(self, document: dict[str, Any]) -> dict[str, Any]:
        return corners("FLOW", document["flow"])


class MinimumCostFlow(Question):
    """Finds the cheapest way to move a demand from one station to another, and how sure the demand
    is to fit.

    Choose the railway lines and the stations, or only the sections of a saved network. Give each
    end by name, or press … beside its point and click near it on the map.

    Write the demand as 45, 45+-8 or 37..45..53. If its most plausible value does not fit, the run
    fails and says what does.

    NECESSITY is 1 if the demand fits in every case. Below 1 it does not fit in the worst case,
    which then has no cost: COST_HIGH is empty, not zero.

    The layers show the most plausible case, by corridor; ask for Flows to see each track.
    """

    key = "mincost"
    title = "Minimum cost flow"
    layers = _LAYERS
    needed_options = ("DEMAND",)
    own_options = ("REVERSALS",)
    numbers: ClassVar[dict[str, str]] = {**corner_labels("COST", "Cost"), **FIT_LABELS}

    def figures(self, document: dict[str, Any]) -> dict[str, Any]:
        return {**corners("COST", document["cost"]), **fit(document)}
