"""What the command would find in a source must reach it through a layer too."""

import json
import re
import sys

import geopandas as gpd
import pytest
from shapely import LineString, Point

import fuzzyflow_geo as ff
from tests.io.postgis.conftest import PASSWORD, PIECES, database, server  # noqa: F401

ENDS = {"ORIGIN": "A", "DESTINATION": "B"}


def frame(shapes, **columns):
    return gpd.GeoDataFrame(columns, geometry=shapes, crs=4326)


@pytest.mark.parametrize("packed", [False, True])
def test_trains_go_straight_over_a_flat_crossing(qgis, corners, tmp_path, packed):
    path = tmp_path / "export.gpkg"
    lines = [[(10, 50), (10.1, 50), (10.2, 50)], [(10.1, 49.9), (10.1, 50), (10.1, 50.1)]]
    kinds = ["station", "railway_crossing", "station"]
    tags = (
        {"other_tags": [f'"railway"=>"{kind}"' for kind in kinds]} if packed else {"railway": kinds}
    )
    points = [Point(10, 50), Point(10.1, 50), Point(10.1, 50.1)]
    rail = {"other_tags": '"railway"=>"rail"'} if packed else {"railway": "rail"}
    frame(list(map(LineString, lines)), osm_id=[1, 2], **rail).to_file(path, layer="lines")
    points = frame(points, osm_id=[3, 4, 5], name=["A", None, "B"], **tags).to_crs(3857)
    points.to_file(path, layer="points")
    # The crossing is either in the lines' file alone, or in the layer of stations alone.
    qgis.add_layer(f"{path}|layername=lines", "Lines", in_memory=not packed)
    qgis.add_layer(f"{path}|layername=points", "Points")
    qgis.set_filter("Points", "name IS NOT NULL" if packed else "")
    run = qgis.run("maxflow", ENDS | {"LINES": "Lines", "STATIONS": "Points"})
    assert corners(run) == [0, 0, 0]
    assert "flat crossing" in run["log"]


def test_a_click_goes_with_any_option_and_columns_arrive(qgis, corners, tmp_path):
    path = tmp_path / "switch.gpkg"
    lines = [[(10, 50), (10.1, 50)], [(10.1, 50), (10.2, 50)]]
    lines.append([(10.1, 50), (10.105, 50.0003), (10.12, 50.004), (10.2, 50.03)])
    columns = {"roads": [2, 1, 2], "service": [None, None, "spur"], "freight": [4, 1, 3]}
    columns["oneway"] = False
    frame(list(map(LineString, lines)), **columns).to_file(path, layer="lines")
    points = [Point(10, 50), Point(10.2, 50.03), Point(10.2, 50)]
    frame(points, name=["C", "B", "A"]).to_file(path, layer="stations")
    asked = {name.upper(): f"{path}|layername={name}" for name in ("lines", "stations")}
    asked |= {"ORIGIN_POINT": "10.2,50 [EPSG:4326]", "DESTINATION": "B", "TRACKS_FIELD": "roads"}
    asked |= {"DRAWN": "routes", "REVERSALS": "stations", "TRAFFIC_FIELD": "freight"}
    run = qgis.run("maxflow", asked | {"EXTRA": "--by-track --max-detour 9 --snap 2"})
    network = ff.read_network(path, tracks="roads", drawn="routes", traffic="freight")
    flow = ff.max_flow(network, "A", "B", reversals="stations").flow
    assert corners(run) == pytest.approx([flow.low, flow.mode, flow.high])
    assert flow.mode > 0


def test_a_postgis_password_goes_nowhere(qgis, database, corners, tmp_path):  # noqa: F811
    database.add(
        "CREATE TABLE extra.lines AS SELECT *, '{\"a\": 1}'::jsonb AS notes, ARRAY[1, 2] AS years, "
        "now() AS seen FROM rail.lines WHERE status = 'open'"
    )
    database.owner.execute("ALTER ROLE planner SET search_path = public, gis")
    login = (
        f"host=127.0.0.1 port={database.port} dbname=postgres user=planner password='{PASSWORD}'"
    )
    qgis.add_layer(f'{login} key=id table="extra"."lines" (geom)', "Lines", provider="postgres")
    # As a script gives a layer that is not in the project.
    stations = f'postgres://{login} key=name table="rail"."stations" (place)'
    asked = {"LINES": "Lines", "ORIGIN": "Aach", "DESTINATION": "Brühl"}
    asked |= {"STATIONS": stations, "REPORT": tmp_path / "report.html"}
    spy = tmp_path / "spy"
    spy.write_text(
        f"#!{sys.executable}\nimport os, sys\n"
        "print(sys.argv, os.environ, file=open(sys.argv[0] + '.log', 'a'), flush=True)\n"
        "os.execv(sys.executable, [sys.executable, '-m', 'fuzzyflow_geo', *sys.argv[1:]])"
    )
    spy.chmod(0o755)
    qgis.set_command(spy)
    runs = [qgis.run("maxflow", asked)]
    assert corners(runs[0]) == [40.5] * 3
    absent = f'postgres://{login} table="rail"."absent" (geom)'
    runs += [
        qgis.run("maxflow", asked | change)
        for change in ({"LINES": absent}, {"EXTRA": f"--stations {database.url}"})
    ]
    assert "cannot be opened" in runs[1]["error"]
    assert "choose it as a layer" in runs[2]["error"]
    history = [qgis.history_entry("maxflow", asked, selected) for selected in ([], ["LINES"])]
    assert "selectedFeaturesOnly=True" in history[1]
    seen = (
        json.dumps([runs, history])
        + asked["REPORT"].read_text()
        + (tmp_path / "spy.log").read_text()
    )
    assert not re.findall("|".join(PIECES), seen)
