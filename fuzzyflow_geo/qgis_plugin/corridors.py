"""The corridors of a region, and how full they are."""

from __future__ import annotations

from typing import Any, Callable, ClassVar

from qgis.core import QgsProcessingException

from .ends import add_ends, has_an_end
from .job import Job
from .layer_outputs import LayerOutput
from .options import OPTIONS
from .parameters import add_options
from .question import Question

# Their names would crowd out the corridors' figures.
_STATIONS = LayerOutput("OUTPUT_STATIONS", "Stations", "stations", by_default=False)


class Corridors(Question):
    """Maps every corridor with its tracks and its capacity, and says where each figure came from. A
    corridor is all the tracks between two neighbouring stations or junctions.

    Start here: if these figures are right, so are the answers of the other algorithms.

    Choose the railway lines and the stations, or only the sections of a saved network. Leave the
    origin and the destination empty for the whole region; with both, you get the shortest way.

    To correct a figure, edit tracks or capacity in the resulting layer. Then choose that layer as
    “Known capacities” in any algorithm. For a spreadsheet, save the output as .xlsx.
    """

    key = "corridors"
    title = "Corridors"
    command = "corridors"
    layers: ClassVar[tuple[LayerOutput, ...]] = (
        LayerOutput("CORRIDORS", "Corridors", "corridors"),
        _STATIONS,
    )
    numbers: ClassVar[dict[str, str]] = {"CORRIDOR_COUNT": "Number of corridors"}

    def add_question(self) -> None:
        add_ends(self)

    def question_arguments(self, job: Job, stations: Callable[[], Any]) -> list[str]:
        return super().question_arguments(job, stations) if has_an_end(job) else []

    def figures(self, document: dict[str, Any]) -> dict[str, Any]:
        return {"CORRIDOR_COUNT": len(document["corridors"])}


class Utilisation(Corridors):
    """Maps how full each corridor is with today's trains, and how much room is left.

    Choose the railway lines and the stations, or only the sections of a saved network. Leave the
    origin and the destination empty for the whole region.

    Give the traffic as a GTFS timetable, a table of counts, or both: a timetable seldom lists
    freight. A network that was imported with its traffic needs neither.

    Capacity is known only as a range, so use is a range too. The colour shows the most plausible
    figure; use_min and use_max hold the best and the worst case. A use of 1 is full.
    """

    key = "utilisation"
    title = "Utilisation: how full is each corridor?"
    layers = (LayerOutput("CORRIDORS", "Utilisation", "corridors"), _STATIONS)
    numbers: ClassVar[dict[str, str]] = {
        **Corridors.numbers,
        "HIGHEST_USE": "Use of the fullest corridor, most plausibly; 1 is full",
    }

    def add_question(self) -> None:
        add_options(self, "TRAFFIC", "DATE")
        super().add_question()

    def figures(self, document: dict[str, Any]) -> dict[str, Any]:
        if not document["traffic"]:
            raise QgsProcessingException(
                f"There are no trains to count. Fill in “{OPTIONS['TRAFFIC'].label}”, or choose a "
                "network that was imported with its traffic."
            )
        uses = [row["use"] for row in document["corridors"] if row["traffic"]]
        # Trains on a capacity of 0 have no use, and nothing is fuller.
        highest = None if None in uses else max(uses, default=0)
        return {**super().figures(document), "HIGHEST_USE": highest}
