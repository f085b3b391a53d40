"""OpenStreetMap's flat crossings, which lie in another layer than its lines.

Without them, trains could turn from one line onto the other.
"""

from __future__ import annotations

from pathlib import Path
from typing import Any, Iterator

from qgis.core import (
    Qgis,
    QgsFeature,
    QgsFeatureRequest,
    QgsProviderRegistry,
    QgsVectorLayer,
    QgsWkbTypes,
)

from .job import Job
from .layer_input import LayerInput
from .snapshot import write_snapshot

_CROSSING = "railway_crossing"
# The tag has a field of its own, or is packed with others.
_PACKED_FIELDS = ("other_tags", "all_tags")
# GDAL's name, under which the command looks for them.
_TABLE = "points"


def copy_crossings(job: Job, lines: LayerInput, stations: LayerInput | None, path: Path) -> None:
    """Put those among the stations, and those in the lines' own file, beside the lines."""
    if not _condition(lines.source):
        return
    found = QgsVectorLayer("Point?crs=EPSG:4326&field=railway:string", _TABLE, "memory")
    for source in (*([stations.source] if stations else []), *_point_layers(lines.file)):
        condition = _condition(source)
        if not condition:
            continue
        request = QgsFeatureRequest().setFilterExpression(condition)
        request.setDestinationCrs(found.crs(), job.context.transformContext())
        for feature in source.getFeatures(request):
            crossing = QgsFeature(found.fields())
            crossing.setGeometry(feature.geometry().centroid())
            crossing.setAttributes([_CROSSING])
            found.dataProvider().addFeature(crossing)
    if found.featureCount():
        write_snapshot(job, found, path, _TABLE, lines.name)


def _condition(source: Any) -> str:
    """What picks the crossings; "" for a layer without OpenStreetMap's tags."""
    tests = {
        "railway": f"railway = '{_CROSSING}'",
        **{name: f"""{name} LIKE '%"railway"%"{_CROSSING}"%'""" for name in _PACKED_FIELDS},
    }
    fields = source.fields()
    return " OR ".join(test for name, test in tests.items() if fields.lookupField(name) >= 0)


def _point_layers(file: Path | None) -> Iterator[Any]:
    if file is None:
        return
    ogr = QgsProviderRegistry.instance().providerMetadata("ogr")
    for part in ogr.querySublayers(str(file), Qgis.SublayerQueryFlag.ResolveGeometryType):
        if QgsWkbTypes.geometryType(part.wkbType()) == QgsWkbTypes.GeometryType.PointGeometry:
            yield QgsVectorLayer(part.uri(), part.name(), "ogr")
