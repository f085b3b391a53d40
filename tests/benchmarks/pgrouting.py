"""pgRouting's maximum flow on the British network, whose topology it is handed."""

from functools import partial

import geopandas as gpd
import numpy as np
import shapely

import fuzzyflow_geo as ff
from tests.benchmarks.britain import ENDS, FILE, TRACKS
from tests.benchmarks.measure import Unavailable, agree, at_most, call, side_by_side
from tests.io.postgis import cluster

STATION_RADIUS = 200
MAX_FLOW = """SELECT pgr_maxFlow(
    'SELECT id, source, target, 1 AS capacity, 1 AS reverse_capacity FROM edges',
    %s::bigint[], %s::bigint[])"""


def pgrouting(folder):
    programs = cluster.find_programs("postgis", "pgrouting")
    if not FILE.exists():
        raise Unavailable("britain.gpkg is not among the real data")
    if programs is None:
        raise Unavailable("PostgreSQL with pgRouting is not installed")
    edges, ends = line_ends()
    network = ff.read_network(FILE, capacity=1)
    with cluster.running(programs) as port, cluster.as_owner(port) as database:
        database.execute("CREATE EXTENSION pgrouting CASCADE")
        database.execute("CREATE TABLE edges (id serial, source bigint, target bigint)")
        with database.cursor().copy("COPY edges (source, target) FROM STDIN") as copy:
            for edge in edges.tolist():
                copy.write_row(edge)
        ours, theirs = side_by_side(
            partial(call, lambda: ff.max_flow(network, *ENDS).flow.mode),
            partial(call, lambda: database.execute(MAX_FLOW, ends).fetchone()[0]),
            repeats=5,
        )
    agree(ours.answer, TRACKS)
    agree(ours.answer, theirs.answer)
    yield at_most("britain, one flow on a loaded network", "pgRouting pgr_maxFlow", ours, theirs, 1)


def line_ends():
    """Each line's two nodes, and the nodes at either station, found without this package."""
    lines = gpd.read_file(FILE, layer="lines").explode().to_crs(27700).geometry.to_numpy()
    tips = np.column_stack([shapely.get_point(lines, 0), shapely.get_point(lines, -1)])
    nodes, numbers = np.unique(shapely.get_coordinates(tips), axis=0, return_inverse=True)
    stations = gpd.read_file(FILE, layer="stations").set_index("station_name").to_crs(27700)
    near = (
        shapely.dwithin(shapely.points(nodes), stations.geometry[name], STATION_RADIUS)
        for name in ENDS
    )
    return numbers.reshape(-1, 2), [np.flatnonzero(mask).tolist() for mask in near]
