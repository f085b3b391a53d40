"""Many demands at once."""

from __future__ import annotations

from typing import Any, Callable, ClassVar

from qgis.core import QgsProcessingException, QgsProcessingOutputBoolean

from .job import Job
from .layer_outputs import LayerOutput
from .options import SCENARIO_OPTIONS
from .parameters import add_options
from .question import FIT_LABELS, Question, corner_labels, corners, fit

_TABLES = ("DEMANDS", "DEMANDS_LAYER")


class ManyDemands(Question):
    """Finds whether a whole traffic plan fits, by which routes it costs least, and how far it could
    grow.

    Choose the railway lines and the stations, or only the sections of a saved network. Give the
    demands as a table with the columns from, to and demand, or as a matrix. Write each as 45, or
    as a range such as 45+-8.

    If not everything fits, the run still succeeds, with a warning. The layers then show the most
    that can be carried, and Demands shows what is left behind and where it is blocked. In a model,
    check FITS.

    Close a line to see who is diverted or stranded. In the report, in the Results Viewer, choose
    a corridor to see who uses it.
    """

    key = "assign"
    title = "Many demands: does the plan fit?"
    answers_a_misfit = True
    layers = (
        LayerOutput("CORRIDORS", "Planned traffic", "assigned"),
        LayerOutput("CORRIDOR_STATIONS", "Planned traffic at stations", "assigned_stations"),
        LayerOutput("DEMAND_LINES", "Demands", "demands"),
        LayerOutput("ROUTES", "Routes", "routes", by_default=False),
        LayerOutput("OUTPUT_STATIONS", "Stations of the demands", "stations"),
    )
    numbers: ClassVar[dict[str, str]] = {
        **corner_labels("LEFT_BEHIND", "Left behind"),
        **corner_labels("GROWTH", "Factor on every demand that still fits"),
        **corner_labels("COST", "Cost of the whole plan"),
        **FIT_LABELS,
    }

    def add_question(self) -> None:
        add_options(self, *_TABLES, "MAX_DETOUR", *SCENARIO_OPTIONS)
        self.addOutput(QgsProcessingOutputBoolean("FITS", "Whether it most plausibly fits"))

    def question_arguments(self, job: Job, stations: Callable[[], Any]) -> list[str]:
        if not any(map(job.is_given, _TABLES)):
            raise QgsProcessingException("Give the demands, as a file or as a layer.")
        return []

    def figures(self, document: dict[str, Any]) -> dict[str, Any]:
        return {
            "FITS": document["fits"],
            **corners("LEFT_BEHIND", document["left_behind"]),
            **corners("GROWTH", document["growth"]),
            **corners("COST", document["cost"]),
            **fit(document),
        }
