"""Small GIS files for the readers' tests."""

import json
import warnings
import zipfile

import geopandas
import shapely

TRACK = ["LINESTRING (10 50, 10.1 50)", "LINESTRING (10.1 50, 10.2 50.1)"]
STOPS = ["POINT (10 50)", "POINT (10.2 50.1)"]
BRITISH_TRACK = ["LINESTRING (530000 180000, 531000 180500)"]


def frame(wkts=TRACK, crs="EPSG:4326", **columns):
    columns = columns or {"name": [f"n{number}" for number in range(len(wkts))]}
    return geopandas.GeoDataFrame(columns, geometry=shapely.from_wkt(wkts), crs=crs)


def save(data, path, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if path.suffix == ".parquet":
            data.to_parquet(path)
        elif path.suffix == ".kml":
            data.to_file(path, driver="KML", **options)
        elif path.suffix == ".gdb":
            data.to_file(path, driver="OpenFileGDB", **options)
        else:
            data.to_file(path, **options)
    return path


def geojson(path, *geometries, **members):
    features = [
        {"type": "Feature", "properties": {"name": f"n{number}"}, "geometry": geometry}
        for number, geometry in enumerate(geometries)
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", **members, "features": features}))
    return path


def line(*points):
    return {"type": "LineString", "coordinates": points}


def pack(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return path


def wkts(layer):
    return [geometry.wkt for geometry in layer.frame.geometry]


def said(result, *, warning):
    return " ".join(note.text for note in result.notes if note.warning == warning)


def gml(path, *, more=(), system="urn:ogc:def:crs:EPSG::4326", root="", prologue=""):
    """The first line of TRACK, as a WFS sends it, and `more` geometries."""
    points = "50 10 50 10.1" if system.startswith("urn") else "10 50 10.1 50"
    first = (
        f'<gml:LineString srsName="{system}"><gml:posList>{points}</gml:posList></gml:LineString>'
    )
    members = "".join(
        f"<gml:featureMember><a:b><a:code>010002</a:code><a:shape>{shape}</a:shape></a:b>"
        "</gml:featureMember>"
        for shape in (first, *more)
    )
    path.write_text(
        f'<?xml version="1.0"?>{prologue}<wfs:FeatureCollection xmlns:a="urn:a" '
        'xmlns:wfs="http://www.opengis.net/wfs" xmlns:gml="http://www.opengis.net/gml" '
        'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" '
        f'xmlns:xlink="http://www.w3.org/1999/xlink" {root}>{members}</wfs:FeatureCollection>'
    )
    return path


def esri_json(path, **members):
    features = [
        {"attributes": {"name": f"n{number}"}, "geometry": {"paths": [list(shape.coords)]}}
        for number, shape in enumerate(shapely.from_wkt(TRACK))
    ]
    usual = {"geometryType": "esriGeometryPolyline", "spatialReference": {"wkid": 4326}}
    document = usual | {"features": features} | members
    path.write_text(json.dumps({key: value for key, value in document.items() if value}))
    return path


def topology(path, **members):
    """TRACK and STOPS, quantised. The second line runs against its arc."""

    def collection(kind, key, values):
        geometries = [
            {"type": kind, key: value, "properties": {"name": f"n{number}"}}
            for number, value in enumerate(values)
        ]
        return {"type": "GeometryCollection", "geometries": geometries}

    document = {
        "type": "Topology",
        "transform": {"scale": [0.1, 0.1], "translate": [10, 50]},
        "arcs": [[[0, 0], [1, 0]], [[2, 1], [-1, -1]]],
        "objects": {
            "track": collection("LineString", "arcs", [[0], [-2]]),
            "stations": collection("Point", "coordinates", [[0, 0], [2, 1]]),
        },
    }
    path.write_text(json.dumps(document | members))
    return path
