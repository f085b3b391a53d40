"""Building a saved network, from layers or from OpenStreetMap."""

from __future__ import annotations

from pathlib import Path
from typing import Any, ClassVar

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessing,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingParameterExtent,
    QgsProcessingParameterFile,
    QgsProcessingParameterVectorDestination,
)

from .algorithm import Algorithm
from .ends import DEGREES
from .job import Job, plain_value
from .layer_outputs import cancel_loading, style_when_loaded
from .network_input import (
    SECTIONS,
    STATIONS,
    NetworkInput,
    add_layers,
    add_reading_options,
    project_layers_in,
)
from .options import NETWORK_OPTIONS
from .parameters import add, add_options

# The zip's builder copies the command's own styles here.
_STYLES = Path(__file__).with_name("styles")


class _Import(Algorithm):
    numbers: ClassVar[dict[str, str]] = {
        "SECTION_COUNT": "Number of sections",
        "STATION_COUNT": "Number of stations",
        "PIECE_COUNT": "Number of unconnected pieces",
    }

    def source_arguments(self, job: Job) -> list[str]:
        raise NotImplementedError

    def add_parameters(self) -> None:
        self.addParameter(
            QgsProcessingParameterVectorDestination(
                "NETWORK", "Saved network", QgsProcessing.SourceType.TypeVectorLine
            )
        )

    def read_project(self, parameters: dict[str, Any], context: Any) -> None:
        target = plain_value(parameters.get("NETWORK"), context)
        # QGIS would go on reading the replaced file, and answer from the old network.
        for layer in project_layers_in(context, Path(target).resolve()):
            raise QgsProcessingException(
                f"{target} is open in this project as “{layer.name()}”. Remove its layers "
                "first, or choose another file."
            )

    def work(self, job: Job) -> dict[str, Any]:
        target = self.parameterAsOutputLayer(job.parameters, "NETWORK", job.context)
        loads = job.context.willLoadLayerOnCompletion(target)
        project = job.context.layerToLoadOnCompletionDetails(target).project if loads else None
        # The file would show only its first table, and after a failure an older network.
        cancel_loading(job.context, target)
        arguments = [*self.source_arguments(job), *self.options.write(job), f"--out={target}"]
        document, results = self.answer(job, ["import", *arguments])
        if loads:
            for table in [SECTIONS, STATIONS] if document["stations"] else [SECTIONS]:
                _load(job.context, project, target, table)
        return {
            **results,
            "NETWORK": target,
            "SECTION_COUNT": document["sections"],
            "STATION_COUNT": document["stations"],
            "PIECE_COUNT": document["pieces"],
        }


def _load(context: Any, project: Any, file: str, table: str) -> None:
    source, stem = f"{file}|layername={table}", Path(file).stem
    name = f"{'Network' if stem == 'NETWORK' else stem} {table}"
    details = QgsProcessingContext.LayerDetails(name, project, "NETWORK")
    details.forceName = True
    context.addLayerToLoadOnCompletion(source, details)
    style_when_loaded(context, source, (_STYLES / f"{table}.qml").read_text(encoding="utf-8"))


class ImportLayers(_Import):
    """Joins railway lines into a network, puts the stations on it, and saves it as a GeoPackage.

    Lines join where they share a vertex, or where a loose end lies within the snap distance of
    another line. A mere crossing is a bridge.

    Read the report, in the Results Viewer, before you trust an answer: it shows gaps, unconnected
    pieces and stations off the track.

    Then choose the network's sections as the lines of any other algorithm. You can edit their
    capacity, cost and direction, but not move their ends. Traffic that you give here is saved too.
    """

    key = "importlayers"
    title = "Import network from layers"

    def add_parameters(self) -> None:
        add_layers(self)
        add_reading_options(self)
        add_options(self, "FERRIES")
        super().add_parameters()

    def read_project(self, parameters: dict[str, Any], context: Any) -> None:
        super().read_project(parameters, context)
        self._network = NetworkInput(self, parameters, context)

    def source_arguments(self, job: Job) -> list[str]:
        self.refuse_overwriting(job, self._network.files)
        return self._network.write(job)


class ImportOpenStreetMap(_Import):
    """Builds a network from OpenStreetMap, and saves it as a GeoPackage.

    Give a file, a place to download, or an extent to download. A file with an extent is cut to it.
    For a large region, use a file.

    OpenStreetMap states no capacities, so they are assumed from each corridor's tracks. Choose the
    kind of railway to narrow them, and check them with Corridors.

    Choose tracks under Extra command options, as in --gauge 1435 --service none.

    The data is © OpenStreetMap contributors, under the ODbL.
    """

    key = "importosm"
    title = "Import network from OpenStreetMap"

    def add_parameters(self) -> None:
        kinds = "OpenStreetMap files (*.osm *.pbf *.gz *.bz2 *.json);;All files (*.*)"
        add(
            self,
            QgsProcessingParameterFile(
                "FILE", "OpenStreetMap file", optional=True, fileFilter=kinds
            ),
            "An extract, such as region.osm.pbf. Nothing is downloaded.",
        )
        add_options(self, "PLACE")
        add(
            self,
            QgsProcessingParameterExtent("EXTENT", "Extent", optional=True),
            "The box to download, or to cut the file to.",
        )
        add_options(self, "FERRIES", *NETWORK_OPTIONS)
        super().add_parameters()

    def source_arguments(self, job: Job) -> list[str]:
        self.refuse_overwriting(job, [])
        file, has_extent = job.text("FILE"), job.is_given("EXTENT")
        if bool(job.text("PLACE")) == bool(file or has_extent):
            raise QgsProcessingException(
                "Give a file, a place or an extent. Only a file and an extent go together."
            )
        arguments = [str(Path(file).absolute())] if file else []
        if has_extent:
            degrees = QgsCoordinateReferenceSystem(DEGREES)
            box = self.parameterAsExtent(job.parameters, "EXTENT", job.context, degrees)
            edges = (box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum())
            arguments.append("--bbox=" + ",".join(f"{edge:.7f}" for edge in edges))
        return arguments
