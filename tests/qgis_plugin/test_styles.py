"""A GeoPackage from the command opens in QGIS with its styles."""

from importlib.resources import files

import pyogrio

from fuzzyflow_geo.cli.main import main

COLOURS = {
    "flows": "#08306b",
    "bottlenecks": "#000000",
    "bottleneck_stations": "#000000",
    "routes": "#6a3d9a",
    "stations": "#333333",
    "closures": "#cb181d",
    "closure_stations": "#cb181d",
    "upgrades": "#005f46",
    "upgrade_stations": "#005f46",
    "expansions": "#7b3294",
    "pairs": "#2b7bba",
    "corridors": "#e08a1e",
    "utilisation": "#f0a822",
    "corridor_flows": "#7aafd8",
    "corridor_upgrades": "#7b3294",
    "assigned": "#e8491d",
    "assigned_stations": "#000000",
    "demands": "#cb181d",
}
STYLES = {
    style.read_text(encoding="utf-8"): style.name.removesuffix(".qml")
    for style in (files("fuzzyflow_geo.report") / "styles").iterdir()
}


def is_near(colour, wanted):
    pairs = zip(bytes.fromhex(colour[1:]), bytes.fromhex(wanted[1:]), strict=True)
    return all(abs(one - other) < 40 for one, other in pairs)


def test_every_layer_draws_each_feature_in_its_own_style(qgis, samples, tmp_path):
    source = [f"{samples}/kuzbass/lines.shp", f"--stations={samples}/kuzbass/stations.shp"]
    ends = [*source, "--from=Kemerovo", "--to=Novosibirsk-Glavny"]
    (tmp_path / "extra.csv").write_text("name,lon,lat,throughput\nYard,86.2390,54.5453,10\n")
    yard, valley = f"--stations={tmp_path}/extra.csv", f"{samples}/valley/valley.osm"
    plan = [f"--demands={samples}/kuzbass/demands.csv", "--close=Topki..Proektnaya"]
    runs = [
        ["maxflow", *ends, yard],
        ["closures", *ends],
        ["upgrades", *ends, yard, "--add=10", "--target=35"],
        ["matrix", *source],
        ["assign", *source, yard, *plan],
        ["corridors", valley],
        ["corridors", valley, f"--traffic={samples}/valley/timetable"],
    ]
    seen = set()
    for number, arguments in enumerate(runs):
        path = tmp_path / f"{number}.gpkg"
        assert main([*arguments, f"--out={path}"]) == (3 if arguments[0] == "assign" else 0)
        stored = pyogrio.read_dataframe(path, layer="layer_styles")
        styles = dict(zip(stored["f_table_name"], stored["styleQML"].map(STYLES), strict=True))
        for table in {table for table, _ in pyogrio.list_layers(path)} - {"layer_styles"}:
            name, style = f"{number} {table}", styles[table]
            qgis.add_layer(f"{path}|layername={table}", name)
            drawn = qgis.drawn(name)
            features = pyogrio.read_info(path, layer=table)["features"]
            assert sum(drawn["legend"].values()) == features, name
            assert any(is_near(colour, COLOURS[style]) for colour in drawn["colours"]), name
            seen.add(style)
    # The plugin gives a saved network its style; test_saved_networks.py draws it.
    assert seen | {"sections"} == set(STYLES.values())
