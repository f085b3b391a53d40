"""Writing a layer as QGIS shows it, with its edits, filter and selection, to a GeoPackage."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsField,
    QgsFields,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsVectorFileWriter,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QVariant

from .job import Job

_KEY = "fid"


def write_snapshot(job: Job, source: Any, path: Path, table: str) -> None:
    """Add a table to the file. Features keep their ids, so messages point at the right ones."""
    fields = QgsFields()
    fields.append(QgsField(_KEY, QVariant.LongLong))
    # A GeoPackage takes a field of this name for its key, and refuses any repeat in it.
    kept = [at for at, field in enumerate(source.fields()) if field.name().lower() != _KEY]
    for position in kept:
        field = source.fields().at(position)
        # Without its length, which an unsaved text may exceed.
        fields.append(QgsField(field.name(), field.type(), subType=field.subType()))

    has_shapes = source.wkbType() != QgsWkbTypes.Type.NoGeometry
    writer = QgsVectorFileWriter.create(
        str(path),
        fields,
        # Stations may be points and areas together, which QGIS reports as one of the two.
        QgsWkbTypes.Type.Unknown if has_shapes else QgsWkbTypes.Type.NoGeometry,
        source.sourceCrs(),
        job.context.transformContext(),
        _options(path, table, fields),
    )
    try:
        if writer.hasError():
            raise _unwritable(source.sourceName(), writer)
        for feature in _features(source):
            if job.feedback.isCanceled():
                raise QgsProcessingException("Cancelled.")
            values, copy = feature.attributes(), QgsFeature(fields)
            copy.setGeometry(feature.geometry())
            copy.setAttributes([feature.id(), *(values[position] for position in kept)])
            if not writer.addFeature(copy):
                raise _unwritable(f"{source.sourceName()}, feature {feature.id()},", writer)
    finally:
        del writer  # closes the file


def _options(path: Path, table: str, fields: Any) -> Any:
    geometry = "geom"
    while fields.lookupField(geometry) >= 0:
        geometry += "_"
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName, options.layerName, options.fileEncoding = "GPKG", table, "UTF-8"
    options.layerOptions = ["SPATIAL_INDEX=NO", f"GEOMETRY_NAME={geometry}"]
    if path.exists():
        actions = QgsVectorFileWriter.ActionOnExistingFile
        options.actionOnExistingFile = actions.CreateOrOverwriteLayer
    return options


def _features(source: Any) -> Any:
    if not isinstance(source, QgsProcessingFeatureSource):
        return source.getFeatures()
    # The command repairs or reports faulty geometry. Processing might skip it, and cut a line.
    unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
    return source.getFeatures(QgsFeatureRequest(), unchecked)


def _unwritable(what: str, writer: Any) -> Any:
    return QgsProcessingException(
        f"The layer {what} cannot be handed to fuzzyflow-geo: {writer.errorMessage()}"
    )
