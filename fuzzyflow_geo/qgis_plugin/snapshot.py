"""Writing a layer as QGIS shows it, with its edits, filter and selection, to a file."""

from __future__ import annotations

import csv
import json
from pathlib import Path
from typing import Any, Iterator

from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsField,
    QgsFieldConstraints,
    QgsFields,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsVectorFileWriter,
    QgsVectorLayer,
    QgsWkbTypes,
)

from .job import Job, as_text

_KEY = "fid"
_MODELS = f"None?field={_KEY}:long&field=text:string&field=flag:boolean"


def write_snapshot(job: Job, source: Any, path: Path, table: str, name: str) -> None:
    """Add a table to a GeoPackage. Features keep their ids, so messages point at the right ones."""
    kept = _without_key(source)
    # Fields are only copied: from 3.38 QGIS deprecates the one way that 3.22 has to make them.
    key, text, flag = QgsVectorLayer(_MODELS, "", "memory").fields().toList()
    fields, as_texts = QgsFields(), set()
    fields.append(key)
    for position in kept:
        field = source.fields().at(position)
        if field.isNumeric() or field.isDateOrTime() or field.type() in (text.type(), flag.type()):
            fields.append(_unrestricted(field, field.name()))
        else:
            # Such as a database's JSON or hstore, which the writer may refuse.
            fields.append(_unrestricted(text, field.name()))
            as_texts.add(position)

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
            raise _unwritable(name, writer)
        for feature in _features(job, source):
            values, copy = feature.attributes(), QgsFeature(fields)
            for position in as_texts:
                values[position] = _cell(values[position]) or None
            copy.setGeometry(feature.geometry())
            copy.setAttributes([feature.id(), *(values[position] for position in kept)])
            if not writer.addFeature(copy):
                raise _unwritable(f"{name}, feature {feature.id()},", writer)
    finally:
        del writer  # closes the file


def write_csv(job: Job, source: Any, path: Path) -> None:
    kept, names = _without_key(source), source.fields().names()
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        rows = csv.writer(file)
        rows.writerow(names[position] for position in kept)
        for feature in _features(job, source):
            values = feature.attributes()
            rows.writerow(_cell(values[position]) for position in kept)


def _cell(value: Any) -> str:
    if isinstance(value, dict):
        return json.dumps(value, ensure_ascii=False, default=as_text)
    if isinstance(value, list):
        return ";".join(map(_cell, value))
    # A station's code may be stored as a real number.
    return as_text(int(value) if isinstance(value, float) and value.is_integer() else value)


def _without_key(source: Any) -> list[int]:
    """A GeoPackage takes a field of the key's name for its own, and refuses any repeat in it."""
    return [at for at, field in enumerate(source.fields()) if field.name().lower() != _KEY]


def _unrestricted(field: Any, name: str) -> Any:
    """Without its length and constraints, which an unsaved edit may break."""
    copy = QgsField(field)
    copy.setName(name)
    copy.setLength(0)
    copy.setPrecision(0)
    copy.setConstraints(QgsFieldConstraints())
    return copy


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


def _features(job: Job, source: Any) -> Iterator[Any]:
    # The command repairs or reports faulty geometry. Processing might skip it, and cut a line.
    unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
    flags = [unchecked] if isinstance(source, QgsProcessingFeatureSource) else []
    for feature in source.getFeatures(QgsFeatureRequest(), *flags):
        if job.feedback.isCanceled():
            raise QgsProcessingException("Cancelled.")
        yield feature


def _unwritable(what: str, writer: Any) -> Any:
    return QgsProcessingException(
        f"The layer {what} cannot be handed to fuzzyflow-geo: {writer.errorMessage()}"
    )
