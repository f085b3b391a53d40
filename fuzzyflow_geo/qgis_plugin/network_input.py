"""The lines and stations that an algorithm works on, as files for the command."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingException,
    QgsVectorLayer,
)

from .crossings import copy_crossings
from .job import Job, plain_value
from .layer_input import LayerInput, file_of
from .options import COLUMN_OPTIONS, NETWORK_OPTIONS
from .parameters import add, add_options
from .passwords import LayerParameter
from .snapshot import write_snapshot

SECTIONS, STATIONS = "sections", "stations"
_HEADER, _FINDINGS = "fuzzyflow_geo", "findings"
_SAVED_MARK = "ends_saved"


def add_layers(algorithm: Any) -> None:
    kinds = QgsProcessing.SourceType
    add(
        algorithm,
        LayerParameter(
            "LINES", "Railway lines, or a saved network's sections", [kinds.TypeVectorLine]
        ),
        "Unsaved edits, filters and selections count. A saved network keeps its junctions.",
    )
    add(
        algorithm,
        LayerParameter(
            "STATIONS", "Stations", [kinds.TypeVectorPoint, kinds.TypeVectorPolygon], optional=True
        ),
        "Leave it empty for a saved network, which has its own.",
    )


def add_reading_options(algorithm: Any) -> None:
    """Those that the algorithm has not put further up."""
    names = (*COLUMN_OPTIONS, *NETWORK_OPTIONS)
    add_options(algorithm, *(name for name in names if not algorithm.parameterDefinition(name)))


def project_layers_in(context: Any, path: Path) -> list[Any]:
    layers = context.project().mapLayers().values() if context.project() else []
    return [layer for layer in layers if layer.providerType() == "ogr" and file_of(layer) == path]


class NetworkInput:
    """The lines and the stations. Made in the main thread."""

    def __init__(self, algorithm: Any, parameters: dict[str, Any], context: Any) -> None:
        self.lines = LayerInput(algorithm, parameters, "LINES", context)
        has_stations = plain_value(parameters.get("STATIONS"), context)
        self.stations = (
            LayerInput(algorithm, parameters, "STATIONS", context) if has_stations else None
        )
        self.files = [one.file for one in (self.lines, self.stations) if one and one.file]
        self._changed_stations = [
            layer.name()
            for layer in (project_layers_in(context, self.lines.file) if self.lines.file else [])
            if f"layername={STATIONS}" in layer.source()
            and (layer.isModified() or layer.subsetString())
        ]

    def write(self, job: Job) -> list[str]:
        """Write the layers, and return the arguments that name them."""
        is_saved = self._is_saved(job)
        path = self.lines.write(job, SECTIONS if is_saved else "lines")
        if is_saved:
            self._copy_saved_tables(job, path)
        else:
            copy_crossings(job, self.lines, self.stations, path)
        if self.stations is None:
            return [str(path)]
        return [str(path), f"--stations={self.stations.write(job, STATIONS)}"]

    def _is_saved(self, job: Job) -> bool:
        if _SAVED_MARK not in self.lines.source.fields().names():
            return False
        if self._saved_table(_HEADER) is not None:
            return True
        job.warnings.append(
            f"“{self.lines.name}” is a copy of a saved network's sections, outside its file. Its "
            "lines are joined afresh by their geometry, and assumed capacities count as given."
        )
        return False

    def _copy_saved_tables(self, job: Job, path: Path) -> None:
        if self.stations is None and self._changed_stations:
            raise QgsProcessingException(
                f"The network's stations, “{self._changed_stations[0]}”, have unsaved edits or a "
                "filter. Choose that layer as “Stations”, or save the edits and clear the filter."
            )
        job.names[f"{path.name}, layer {STATIONS}"] = f"the stations of “{self.lines.name}”"
        for name in (_HEADER, STATIONS, _FINDINGS):
            table = self._saved_table(name)
            if table is not None:
                write_snapshot(job, table, path, name, name)

    def _saved_table(self, name: str) -> Any:
        file = self.lines.file
        if file is None or file.suffix.lower() != ".gpkg":
            return None
        table = QgsVectorLayer(f"{file}|layername={name}", name, "ogr")
        return table if table.isValid() else None
