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
}


def is_near(colour, wanted):
    pairs = zip(bytes.fromhex(colour[1:]), bytes.fromhex(wanted[1:]), strict=True)
    return all(abs(one - other) < 40 for one, other in pairs)


def test_every_layer_draws_each_feature_in_its_own_style(qgis, samples, tmp_path):
    source = [f"{samples}/kuzbass/lines.shp", f"--stations={samples}/kuzbass/stations.shp"]
    ends = ["--from=Kemerovo", "--to=Novosibirsk-Glavny"]
    (tmp_path / "extra.csv").write_text("name,lon,lat,throughput\nYard,86.2390,54.5453,10\n")
    limited = [*ends, f"--stations={tmp_path}/extra.csv"]
    runs = {
        "maxflow": limited,
        "closures": ends,
        "upgrades": [*limited, "--add=10", "--target=35"],
        "matrix": [],
    }
    seen = set()
    for name, arguments in runs.items():
        path = tmp_path / f"{name}.gpkg"
        assert main([name, *source, *arguments, f"--out={path}"]) == 0
        for table in {table for table, _ in pyogrio.list_layers(path)} - {"layer_styles"}:
            qgis.add_layer(f"{path}|layername={table}", f"{name} {table}")
            drawn = qgis.drawn(f"{name} {table}")
            assert sum(drawn["legend"].values()) == pyogrio.read_info(path, layer=table)["features"]
            assert any(is_near(colour, COLOURS[table]) for colour in drawn["colours"]), table
            seen.add(f"{table}.qml")
    styles = files("fuzzyflow_geo.report") / "styles"
    assert seen | {"sections.qml"} == {style.name for style in styles.iterdir()}
