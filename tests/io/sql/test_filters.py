import numpy as np
import pytest
import shapely

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.gis.region import clip, parse_bbox
from fuzzyflow_geo.io.sql.where import apply_where
from fuzzyflow_geo.network.layer import CLIP_SHARE, Layer
from tests.io.gis_samples import TRACK, frame, said, wkts

COLUMNS = {
    "TYPE": [1, 1, 2, 3],
    "tracks": ["1", "2", "10", None],
    "maxspeed": ["80", "160", "none", "120"],
    "code": ["010", "10", "a'b", None],
    "name": ["Юрга", "Süd", "Nord", "Ost"],
    "railway:ref": ["A", "B", "A", None],
    "open": [True, False, True, False],
}
TAGGED = Layer(frame(TRACK * 2, **COLUMNS), "a.osm", node_ids=np.arange(8))


@pytest.mark.parametrize(
    ("sql", "kept"),
    [
        ("type = 1", [0, 1]),
        ("WHERE \"Type\" = '1';", [0, 1]),
        ("tracks >= 2", [1, 2]),
        ("2 <= tracks", [1, 2]),
        ("tracks >= '2'", [1, 2]),
        ("maxspeed > 100", [1, 3]),
        ("maxspeed BETWEEN 90 AND 200 AND name <> 'Ost'", [1]),
        ("coalesce(tracks, '1') < 2", [0, 3]),
        ("tracks IN (1, 10)", [0, 2]),
        ("tracks > type", [1, 2]),
        ("CAST(tracks AS INTEGER) > 1", [1, 2]),
        ("length(code) = 3", [0, 2]),
        ("length(tracks) > 0 AND tracks > length(name) - 2", [1, 2]),
        ("maxspeed > 30 * length(name)", [1, 3]),
        ("trim(maxspeed) > 100", [1, 3]),
        ("coalesce(maxspeed, '') > 100", [1, 3]),
        ("code = '010'", [0]),
        ("code LIKE '01%' OR code = 'a''b'", [0, 2]),
        ("code IS NULL", [3]),
        ("lower(name) = 'юрга'", [0]),
        ("railway:ref = 'A' AND \"railway:ref\" IS NOT NULL", [0, 2]),
        ("open = true", [0, 2]),
        ("fid = 3", [3]),
    ],
)
def test_where(sql, kept):
    layer = apply_where(TAGGED, sql)
    assert layer.frame.index.tolist() == kept
    assert layer.node_ids[::2].tolist() == [2 * position for position in kept]
    assert f"left out {4 - len(kept)} feature" in said(layer, warning=False)


def test_where_warns_of_what_it_could_not_compare():
    assert "'none'" in said(apply_where(TAGGED, "maxspeed > 100"), warning=True)
    assert "IS NULL" in said(apply_where(TAGGED, "code != '10'"), warning=True)
    assert not said(apply_where(TAGGED, "code != '10' OR code IS NULL"), warning=True)


@pytest.mark.parametrize(
    "sql",
    [
        "",
        "gauge = 1",
        '"gauge" != 1',
        "name = Nord",
        "type = ",
        "name = 'Nord",
        "1) OR (1",
        "type IN (SELECT 1)",
        "1; DROP TABLE features",
        "length(randomblob(9)) > 1",
        "max(type) = 3",
        "maxspeed || 'x' > 100",
        "CASE WHEN open THEN maxspeed ELSE 0 END > 100",
    ],
)
def test_bad_where_lists_the_columns(sql):
    with pytest.raises(InputError, match="The columns are TYPE, tracks"):
        apply_where(TAGGED, sql)


def test_keeping_nothing_shows_the_values():
    with pytest.raises(InputError, match=r"keeps none.*Nord"):
        apply_where(TAGGED, "name = 'nord'")


def test_clip_cuts_lines_and_keeps_node_ids_aligned():
    lines = [
        "LINESTRING (5 1, 1 1, 1 5, 2 5, 2 2)",
        "LINESTRING (8 8, 9 9)",
        "LINESTRING (1 1, 2 2)",
        "LINESTRING (4 4, 6 4)",
    ]
    ids = np.array([-7, 1, 2, 3, 4, 5, 6, 1, 4, 7, 8])
    layer = clip(Layer(frame(lines), "a", node_ids=ids), parse_bbox("0,0,4,4"))
    assert wkts(layer) == ["MULTILINESTRING ((4 1, 1 1, 1 4), (2 4, 2 2))", lines[2]]
    assert layer.node_ids.tolist() == [-8, 1, -9, -10, 4, 1, 4]
    assert layer.frame[CLIP_SHARE].tolist() == pytest.approx([8 / 12, 1])
    assert "left out 2 features outside the region and cut 1" in said(layer, warning=False)


def test_clip_makes_no_junction_where_a_line_bridges_itself():
    spiral = frame(["LINESTRING (-1 2, 3 2, 3 3, 2 3, 2 1)"])
    layer = clip(Layer(spiral, "a"), shapely.box(0, 0, 4, 4))
    assert wkts(layer) == ["LINESTRING (0 2, 3 2, 3 3, 2 3, 2 1)"]
    assert spiral.columns.tolist() == ["name", "geometry"]


def test_clip_in_a_projected_layer():
    layer = Layer(frame(["LINESTRING (9 50, 9 52)"]).to_crs(32632), "a")
    found = clip(layer, parse_bbox([-180, -90, 180, 51])).frame.to_crs(4326)
    assert found.total_bounds == pytest.approx([9, 50, 9, 51])


def test_clip_keeps_other_features_whole():
    shapes = ["POINT (1 1)", "POINT (9 9)", "POLYGON ((3 3, 5 3, 5 5, 3 3))"]
    assert wkts(clip(Layer(frame(shapes), "a"), shapely.box(0, 0, 4, 4))) == shapes[::2]
    with pytest.raises(InputError, match="nothing lies in the region"):
        clip(Layer(frame(shapes), "a"), shapely.box(20, 20, 21, 21))


@pytest.mark.parametrize("box", ["-1.5,2,3,4", "[-1.5, 2, 3, 4]", "−1,5;2;3;4", (-1.5, 2, 3, 4)])
def test_bbox(box):
    assert parse_bbox(box).bounds == (-1.5, 2, 3, 4)


@pytest.mark.parametrize("box", ["", "1,2,3", "a,2,3,4", "3,2,1,4", "1,2,3,95", "nan,2,3,4"])
def test_bad_bbox(box):
    with pytest.raises(InputError, match="WEST,SOUTH,EAST,NORTH"):
        parse_bbox(box)
