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
