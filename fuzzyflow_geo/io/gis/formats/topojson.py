"""TopoJSON, rewritten as GeoJSON. Each object is a layer.

GDAL's own reader passes over missing arcs and nested collections without a word.
"""

import json
from typing import Any

import numpy as np

from fuzzyflow_geo.io.gis.formats.gdal import damaged

# How many lists lie around each list of arcs.
_NESTING = {"LineString": 0, "MultiLineString": 1, "Polygon": 1, "MultiPolygon": 2}
_FAULTS = (AttributeError, LookupError, OverflowError, RecursionError, TypeError, ValueError)


@np.errstate(all="ignore")
def as_geojson(document: dict[str, Any], source: str) -> dict[str, str]:
    """Return the text of a FeatureCollection for each object, by its name."""
    collections, place = {}, "its arcs, transform or objects"
    try:
        topology = _Topology(document)
        for name, entry in document["objects"].items():
            place, features = f"object {name}", []
            members = entry["geometries"] if entry["type"] == "GeometryCollection" else [entry]
            for number, member in enumerate(members):
                place = f"object {name}, feature {number}"
                features.append(topology.feature(member))
            collections[name] = json.dumps(
                {"type": "FeatureCollection", "crs": document.get("crs"), "features": features}
            )
    except _FAULTS:
        raise damaged(source, f"{place} cannot be read as TopoJSON") from None
    return collections


class _Topology:
    def __init__(self, document: dict[str, Any]) -> None:
        self.transform = document.get("transform")
        arcs = [np.array(arc, dtype=np.float64)[:, :2] for arc in document.get("arcs", ())]
        # With a transform, an arc holds the steps from each position to the next.
        self.arcs = [self._placed(arc.cumsum(axis=0)) for arc in arcs] if self.transform else arcs

    def feature(self, entry: dict[str, Any]) -> dict[str, Any]:
        own_id = {"id": entry["id"]} if "id" in entry else {}
        properties = own_id | (entry.get("properties") or {})
        return {"type": "Feature", "properties": properties, "geometry": self._geometry(entry)}

    def _geometry(self, entry: dict[str, Any]) -> dict[str, Any] | None:
        kind = entry.get("type")
        if kind is None:
            return None
        if kind == "GeometryCollection":
            return {"type": kind, "geometries": list(map(self._geometry, entry["geometries"]))}
        if kind in _NESTING:
            return {"type": kind, "coordinates": self._joined(entry["arcs"], _NESTING[kind])}
        points = np.array(entry["coordinates"], dtype=np.float64)[..., :2]
        return {"type": kind, "coordinates": self._placed(points).tolist()}

    def _placed(self, points: Any) -> Any:
        if not self.transform:
            return points
        return points * self.transform["scale"] + self.transform["translate"]

    def _joined(self, numbers: list[Any], nesting: int) -> Any:
        if nesting or not numbers:
            return [self._joined(inner, nesting - 1) for inner in numbers]
        arcs = [
            self.arcs[number] if number >= 0 else self.arcs[~number][::-1] for number in numbers
        ]
        return np.concatenate([arcs[0][:1], *(arc[1:] for arc in arcs)]).tolist()
