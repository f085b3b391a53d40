"""A blank in a column must not change what its other cells mean."""

from pathlib import Path

import geopandas as gpd
import pandas as pd
import pytest
from pyarrow import parquet

import fuzzyflow_geo as ff
from tests.samples import flow, lines, stations

PARQUET = ("WKB.parquet", "geoarrow.parquet")
FORMATS = pytest.mark.parametrize("name", ["l.gpkg", "l.geojson", "l.fgb", "l.shp", *PARQUET])
THREE_TRACKS = [[(0, 0), (500, 300 * side), (1000, 0)] for side in (-1, 0, 1)]
YES_BLANK_NO = pd.array([True, None, False], dtype="boolean")


def write(frame, path):
    if path.name not in PARQUET:
        frame.to_file(path)
        return
    frame.to_parquet(path, geometry_encoding=path.stem)
    # As other programs write it: without pandas' own record of the types.
    table = parquet.read_table(path)
    geo = {b"geo": table.schema.metadata[b"geo"]}
    parquet.write_table(table.replace_schema_metadata(geo), path)


@pytest.fixture
def read(tmp_path):
    def write_and_read(name, columns, **options):
        write(lines(*THREE_TRACKS, **columns), tmp_path / name)
        places = stations({"A": (0, 0), "B": (1000, 0)})
        return ff.read_network(tmp_path / name, stations=places, **options)

    return write_and_read


@FORMATS
def test_yes_and_no_are_not_capacities(read, name):
    with pytest.raises(ff.InputError, match=r"feature \d: capacity.*(True|False)"):
        read(name, {"capacity": YES_BLANK_NO})


@FORMATS
def test_yes_and_no_filter_lines_and_set_directions(read, name):
    assert flow(read(name, {"open": YES_BLANK_NO}, capacity=1, where="open = 1")) == 1
    one_way = read(name, {"oneway": YES_BLANK_NO}, capacity=1)
    assert (flow(one_way), flow(one_way, "B", "A")) == (3, 2)


def test_yes_and_no_choose_a_rule_and_survive_saving(read, tmp_path):
    profile = Path(__file__).parents[2] / "compatibility" / "released_profile.toml"
    network = read("l.gpkg", {"electrified": YES_BLANK_NO}, profile=profile)
    assert network.sections["capacity"].tolist() == pytest.approx([48, 48, 43.2])
    ff.save_network(network, tmp_path / "net.gpkg")
    saved = ff.read_network(tmp_path / "net.gpkg")
    assert saved.sections["electrified"].array.equals(YES_BLANK_NO)


@FORMATS
@pytest.mark.parametrize("column", ["line_id", "№ ж.д"])
def test_long_ids_keep_their_last_digits(read, name, column, tmp_path):
    first = 2**53
    table = tmp_path / "values.csv"
    table.write_text(f"{column},capacity\n{first},100\n{first + 1},10\n", encoding="utf-8")
    ids = pd.array([first + 1, None, first], dtype="Int64")
    assert flow(read(name, {column: ids}, capacity=1, id_field=column, table=table)) == 111


@pytest.mark.parametrize("output", ["r.gpkg", "r.geojson", "r.shp", "r.csv"])
def test_yes_and_no_reach_the_outputs(run, output):
    lines(*THREE_TRACKS, open=YES_BLANK_NO).to_file("l.gpkg")
    stations({"A": (0, 0), "B": (1000, 0)}).to_file("s.gpkg")
    question = "l.gpkg", "--stations", "s.gpkg", "--from", "A", "--to", "B"
    assert run("maxflow", *question, "--out", output, "--map", "r.html").code == 0
    written = pd.read_csv(output) if output == "r.csv" else gpd.read_file(output, layer=0)
    assert written["open"].astype("boolean").array.equals(YES_BLANK_NO)
