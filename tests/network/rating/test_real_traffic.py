"""The default profile against trains that really run, and lines that planners know."""

import pytest

import fuzzyflow_geo as ff
from fuzzyflow_geo.fuzzy.levels import HIGH
from tests.benchmarks import coverage
from tests.network.rating.railways import DOUBLE, flow
from tests.samples import RAIL_DATA

pytestmark = pytest.mark.skipif(
    not (coverage.TRAFFIC.exists() and RAIL_DATA.exists()),
    reason="no real traffic in the folder that FUZZYFLOW_DATA names",
)


def test_the_high_ends_are_those_fitted():
    pairs = coverage.japan()
    for name, value in coverage.fit(pairs[~pairs["held_out"]]).items():
        assert getattr(coverage.FIGURES, name)[HIGH] == value


def test_real_trains_are_within_the_high_end():
    in_kanagawa = coverage.kanagawa(every=4)
    assert len(in_kanagawa[0]) > 150
    for name, trains, capacity in (*coverage.tables(), ("Kanagawa", *in_kanagawa)):
        assert coverage.shares_within(trains, capacity)[HIGH] >= 0.95, name


def test_london_to_edinburgh_is_more_than_one_double_line():
    britain = ff.read_network(RAIL_DATA / "britain" / "britain.gpkg")
    assert flow(britain, "London Kings Cross", "Edinburgh Waverley")[1] > 1.5 * DOUBLE[1]


def test_no_spur_is_rated_as_main_line():
    sections = ff.read_network(RAIL_DATA / "krems" / "krems.osm.gz").sections
    side, main = sections["service"].notna(), sections["usage"] == "main"
    assert sections["capacity"][side].max() < sections["capacity"][main].min()
