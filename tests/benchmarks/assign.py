"""Many demands: a national run, one crisp solve, and what solving on corridors leaves out."""

import json
import sys

import numpy as np
import pandas as pd
from scipy.sparse import block_diag, coo_array, hstack, identity, vstack
from scipy.spatial import Delaunay

import fuzzyflow_geo as ff
from fuzzyflow_geo.analysis.demands.corridor_plan import CorridorPlan
from fuzzyflow_geo.analysis.demands.demand_set import DemandSet
from fuzzyflow_geo.fuzzy.levels import MODE
from fuzzyflow_geo.solvers.demands.plan import TrafficPlan
from fuzzyflow_geo.solvers.demands.solve import PlanSolver, solve_plan
from fuzzyflow_geo.solvers.graph import Graph
from fuzzyflow_geo.solvers.linear import minimise
from tests.benchmarks import britain
from tests.benchmarks.measure import (
    Row,
    Unavailable,
    agree,
    at_most,
    call,
    faster,
    process,
    side_by_side,
)
from tests.samples import RAIL_DATA, REAL_DATA

DEMANDS = REAL_DATA / "many-demands" / "britain.csv"
# The plan does not fit, and its exit code of 3 is no failure here.
WHETHER_OR_NOT = "from fuzzyflow_geo.cli.main import main; raise SystemExit(main() not in (0, 3))"
TRACK_LAYERS = (
    "britain/britain.gpkg",
    "pomerania/overpass.json",
    "cologne/cologne-railway.osm.pbf",
)
PAIRS = 60


def many_demands(folder):
    if not DEMANDS.exists():
        raise Unavailable("britain.csv is not in the folder that FUZZYFLOW_DATA names")
    words = "assign", britain.FILE, "--demands", DEMANDS, "--json"
    ours, one = side_by_side(
        lambda: process(sys.executable, "-c", WHETHER_OR_NOT, *words),
        britain.command("maxflow", *britain.QUESTION),
        repeats=3,
    )
    agree(len(json.loads(ours.answer)["demands"]), 1000)
    yield at_most("britain, `assign` of 1,000 demands", "one `maxflow` run", ours, one, 15)
    memory = f"{ours.megabytes:.0f} MB"
    yield Row("The same, peak memory", "", memory, "", "under 2 GB", ours.megabytes < 2048)


def planar_plan(nodes, demands):
    """Random places, joined by one-way lines both ways, with too little room for some."""
    random = np.random.default_rng(1)
    xy = random.random((nodes, 2))
    corners = Delaunay(xy).simplices
    sides = np.vstack([corners[:, :2], corners[:, 1:], corners[:, ::2]])
    tail, head = np.unique(np.vstack([sides, sides[:, ::-1]]), axis=0).T
    length = np.rint(1e4 * np.hypot(*(xy[tail] - xy[head]).T))
    origin = random.integers(0, nodes, demands)
    amount = random.integers(1, 10, demands).astype(float)
    capacity = np.rint(random.uniform(0.6, 1.4, len(tail)) * 0.35 * amount.sum() / nodes**0.5)
    return TrafficPlan(
        Graph(nodes, tail, head, tail >= 0, tail < 0),
        lambda level: np.array([capacity] * 3),
        np.array([length] * 3),
        length,
        np.arange(nodes),
        np.arange(nodes),
        origin,
        (origin + random.integers(1, nodes, demands)) % nodes,
        np.array([amount] * 3),
    )


def arc_cost(plan):
    """A variable for each line and origin, which is the smallest arc program there is."""
    graph, size, count = plan.graph, plan.graph.node_count, plan.graph.edge_count
    ends = np.append(graph.head, graph.tail), np.tile(np.arange(count), 2)
    incidence = coo_array((np.repeat([1.0, -1.0], count), ends))
    arriving = np.zeros((size, size))
    np.add.at(arriving, (plan.origin, plan.destination), plan.amount[MODE])
    balance = (arriving - np.diag(arriving.sum(axis=1))).ravel()
    matrix = vstack([block_diag([incidence] * size), hstack([identity(count)] * size)])
    low, high = np.append(balance, np.zeros(count)), np.append(balance, plan.capacity(0)[0])
    return minimise(np.tile(plan.cost[MODE], size), matrix, low, high).value


def route_cost(plan):
    solver = PlanSolver(plan)
    return solver.carry(fits=True).cost * solver.arcs.flow_unit * solver.arcs.cost_unit


def arc_program(folder):
    """Grow the case until the arc program takes half a minute."""
    for nodes, demands in ((100, 1000), (200, 2500), (300, 3500), (500, 3500), (800, 12_000)):
        plan = planar_plan(nodes, demands)
        ours, peer = (
            call(lambda plan=plan: route_cost(plan)),
            call(lambda plan=plan: arc_cost(plan)),
        )
        agree(ours.answer, peer.answer)
        work = f"One crisp solve, {nodes} stations and {demands:,} demands"
        row = faster(work, "the arc program in HiGHS", ours, peer, 5)
        if peer.seconds > 30 or nodes == 800:
            yield row
            return
        yield row.without_target()


def corridors_against_tracks(folder):
    for name in TRACK_LAYERS:
        if not (RAIL_DATA / name).exists():
            raise Unavailable(f"{name} is not in the folder that FUZZYFLOW_DATA names")
        ratios = np.array(list(flow_ratios(ff.read_network(RAIL_DATA / name))))
        same = np.isclose(ratios, 1)
        higher = np.count_nonzero(ratios[~same] > 1)
        figures = f"{same.sum()} the same, {higher} higher, {(~same).sum() - higher} lower"
        work = f"{name.split('/')[0]}, the flow of {len(ratios)} random pairs on corridors"
        if unjoined := np.isinf(ratios).sum():
            figures += f"; {unjoined} of the higher have no way on the tracks"
        joined = ratios[np.isfinite(ratios)]
        yield Row(
            work, "on tracks", figures, f"{joined.min():.2f}× to {joined.max():.2f}×", "", None
        )


def flow_ratios(network):
    """A demand of one can grow to the maximum flow."""
    random, found = np.random.default_rng(1), 0
    while found < PAIRS:
        ends = random.choice(np.unique(network.stops.station), (2, 1), replace=False)
        sources, sinks = map(network.nodes_of, ends)
        if np.isin(sources, sinks).any():
            continue
        on_tracks = network.model.problem(sources, sinks).max_flow(0.0).value
        one = DemandSet("", ends[0], ends, ends, np.ones((3, 1)), pd.DataFrame(), [])
        on_corridors = solve_plan(CorridorPlan(network, one, None).plan).growth.mode
        if on_tracks or on_corridors:
            found += 1
            yield on_corridors / on_tracks if on_tracks else np.inf
