import geopandas as gpd
import pytest
from shapely import LineString, Point

import fuzzyflow_geo as ff


@pytest.mark.parametrize("kind", ["element", "osm_type"])
def test_an_element_and_an_id_mark_an_export(tmp_path, kind):
    columns = {
        kind: ["node", "node", "node", "way"],
        "id": [1, 2, 3, 1],
        "railway": ["station", "station", "halt", "rail"],
        "name": ["A", "Unbuilt", "B", None],
        "construction": [None, "yes", None, None],
        "capacity": [None, None, None, "4 cars"],
    }
    points = [Point(x, 50) for x in (12, 12.1, 12.2)]
    frame = gpd.GeoDataFrame(columns, geometry=[*points, LineString(points)], crs=4326)
    frame.to_file(tmp_path / "features.geojson")
    network = ff.read_network(tmp_path / "features.geojson")
    warnings = " ".join(ff.max_flow(network, "A", "B").warnings)
    assert network.stations["name"].tolist() == ["A", "B"]
    assert "capacity tag" in warnings
    assert "GDAL" not in warnings
