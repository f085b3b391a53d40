import geopandas as gpd
import pytest
import shapely

import fuzzyflow_geo as ff
from tests.samples import flow

PLACES = {"A": 179.9, "M": -179.9995, "B": -179.9}
# A tenth of a degree of longitude at 16.8° south, in metres.
TENTH = 10_660


def railway(spans, crs):
    shapes = [shapely.LineString([(x, -16.8) for x in span]) for span in spans]
    points = shapely.points([(x, -16.8) for x in PLACES.values()])
    return ff.read_network(
        gpd.GeoDataFrame(geometry=shapes, crs=4326).to_crs(crs),
        stations=gpd.GeoDataFrame({"name": list(PLACES)}, geometry=points, crs=4326),
        capacity=1,
    )


@pytest.mark.parametrize("crs", [4326, 3857, 3460])
@pytest.mark.parametrize(
    "spans",
    [
        [(179.9, 180), (-180, -179.9)],
        [(179.9, 179.999997), (-179.999997, -179.9)],
        [(179.9, -179.9)],
        [(179.9, 180.1)],
    ],
    ids=["cut there", "with a gap", "straight across", "past 180"],
)
def test_a_line_goes_on_across_the_antimeridian(spans, crs, tmp_path):
    built = railway(spans, crs)
    ff.save_network(built, tmp_path / "net.gpkg")
    for each in (built, ff.read_network(tmp_path / "net.gpkg")):
        assert [flow(each, "A", end) for end in ("M", "B", "-179.95,-16.8")] == [1, 1, 1]
        assert each.sections["length_m"].sum() == pytest.approx(2 * TENTH, rel=1e-3)


def test_a_gap_beyond_it_is_named_by_an_ordinary_longitude():
    result = ff.max_flow(railway([(179.9, -179.95), (-179.9499, -179.9)], 4326), "A", "B")
    assert "-179.94995,-16.80000" in result.warnings[0]
