"""The lines and stations that an algorithm works on, as files for the command."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingParameterFeatureSource,
    QgsProviderRegistry,
    QgsVectorLayer,
)

from .job import Job, plain_value
from .parameters import add, add_options
from .snapshot import write_snapshot

SECTIONS, STATIONS = "sections", "stations"
_HEADER, _FINDINGS = "fuzzyflow_geo", "findings"
_SAVED_MARK = "ends_saved"


def add_layers(algorithm: Any) -> None:
    kinds = QgsProcessing.SourceType
    add(
        algorithm,
        QgsProcessingParameterFeatureSource(
            "LINES", "Railway lines, or a saved network's sections", [kinds.TypeVectorLine]
        ),
        "Unsaved edits, filters and selections count. A saved network keeps its junctions.",
    )
    add(
        algorithm,
        QgsProcessingParameterFeatureSource(
            "STATIONS", "Stations", [kinds.TypeVectorPoint, kinds.TypeVectorPolygon], optional=True
        ),
        "Leave it empty for a saved network, which has its own.",
    )


def add_reading_options(algorithm: Any) -> None:
    add_options(algorithm, "NAME_FIELD", "CAPACITY_FIELD", "COST_FIELD", "DIRECTION_FIELD")
    add_options(algorithm, "THROUGHPUT_FIELD", "CAPACITY", "PROFILE", "SNAP", "STATION_RADIUS")


def file_of(layer: Any) -> Path | None:
    """The file that holds a layer, if one does."""
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    return Path(parts["path"]).resolve() if parts.get("path") else None


def project_layers_in(context: Any, path: Path) -> list[Any]:
    layers = context.project().mapLayers().values() if context.project() else []
    return [layer for layer in layers if layer.providerType() == "ogr" and file_of(layer) == path]


class LayerInput:
    """One layer parameter. Made in the main thread, as only that may touch the project."""

    def __init__(self, algorithm: Any, parameters: dict[str, Any], name: str, context: Any) -> None:
        self.source = algorithm.parameterAsSource(parameters, name, context)
        if self.source is None:
            raise QgsProcessingException(algorithm.invalidSourceError(parameters, name))
        value = parameters[name]
        if isinstance(value, QgsProcessingFeatureSourceDefinition):
            self.is_partial = value.selectedFeaturesOnly or value.featureLimit >= 0
            value = value.source
        else:
            self.is_partial = False
        layer = algorithm.parameterAsVectorLayer({name: value}, name, context)
        self.file = None if layer is None else file_of(layer)
        self.filter = "" if layer is None else layer.subsetString()
        self.name = self.source.sourceName()
        if not self.source.sourceCrs().isValid():
            raise QgsProcessingException(
                f"The layer “{self.name}” has no CRS. Set one under Layer Properties > Source."
            )

    def write(self, job: Job, table: str) -> Path:
        # Named after the layer, because the report quotes the file's name.
        stem = re.sub(r"[^\w -]+", "_", self.name)[:40].strip() or table
        path = job.folder / f"{stem} ({table}).gpkg"
        label = f"“{self.name}”"
        for spelling in (str(path), path.name, f"{path.name}, layer {table}"):
            job.names[spelling] = label
        if self.is_partial:
            job.warnings.append(f"Only the selected features of {label} are used.")
        if self.filter:
            job.warnings.append(f"Only the features of {label} with {self.filter} are used.")
        write_snapshot(job, self.source, path, table)
        return path


class NetworkInput:
    """Both layer parameters. Made in the main thread too."""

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
                write_snapshot(job, table, path, name)

    def _saved_table(self, name: str) -> Any:
        file = self.lines.file
        if file is None or file.suffix.lower() != ".gpkg":
            return None
        table = QgsVectorLayer(f"{file}|layername={name}", name, "ogr")
        return table if table.isValid() else None
