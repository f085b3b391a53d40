"""One layer parameter, as a file for the command. Where the layer came from is never passed on."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProviderRegistry,
)

from .job import Job
from .passwords import holds_password
from .snapshot import write_csv, write_snapshot


def file_of(layer: Any) -> Path | None:
    """The file that holds a layer, if one does."""
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    path = parts.get("path") or ""
    # It may be a database's address, which Path's own test would quote in an error.
    return Path(path).resolve() if os.path.exists(path) else None  # noqa: PTH110


class LayerInput:
    """Made in the main thread, as only that may touch the project."""

    def __init__(self, algorithm: Any, parameters: dict[str, Any], name: str, context: Any) -> None:
        label = algorithm.parameterDefinition(name).description()
        self.source = algorithm.parameterAsSource(parameters, name, context)
        if self.source is None:
            message = algorithm.invalidSourceError(parameters, name)
            if holds_password(message):
                message = f"The layer for “{label}” cannot be opened. Check its connection."
            raise QgsProcessingException(message)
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
        # QGIS names a layer that is not in the project after a piece of its address.
        is_listed = layer is not None and layer.project() is not None
        is_private = layer is not None and not is_listed and holds_password(layer.source())
        if is_private or holds_password(self.name):
            self.name = name.lower()

    def write(self, job: Job, table: str) -> Path:
        """As a table of a new GeoPackage."""
        if not self.source.sourceCrs().isValid():
            raise QgsProcessingException(
                f"The layer “{self.name}” has no CRS. Set one under Layer Properties > Source."
            )
        path = self._announce(job, table, "gpkg")
        write_snapshot(job, self.source, path, table, self.name)
        return path

    def write_table(self, job: Job, role: str) -> Path:
        """Its attributes alone."""
        path = self._announce(job, role, "csv")
        write_csv(job, self.source, path)
        return path

    def _announce(self, job: Job, role: str, extension: str) -> Path:
        # Named after the layer, because the report quotes the file's name.
        stem = re.sub(r"[^\w -]+", "_", self.name)[:40].strip() or role
        path = job.folder / f"{stem} ({role}).{extension}"
        label = f"“{self.name}”"
        for spelling in (str(path), path.name, f"{path.name}, layer {role}"):
            job.names[spelling] = label
        if self.is_partial:
            job.warnings.append(f"Only the selected features of {label} are used.")
        if self.filter:
            job.warnings.append(f"Only the features of {label} with {self.filter} are used.")
        return path
