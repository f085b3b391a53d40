"""Seeded random railways, and their exact answers from networkx in rational arithmetic."""

import math
import random
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import pairwise

import geopandas as gpd
import networkx as nx
from shapely import LineString, Point

import fuzzyflow_geo as ff


@dataclass(frozen=True)
class Edge:
    id: str
    tail: int
    head: int
    capacity: tuple
    cost: tuple
    direction: str


@dataclass(frozen=True)
class Railway:
    """``stations`` maps a name to its nodes, and ``throughput`` a name to low, mode and high."""

    places: list
    edges: list
    stations: dict
    throughput: dict = field(default_factory=dict)

    def network(self, **options):
        bend = random.Random(0)
        lines = [
            {
                "id": edge.id,
                "capacity": "..".join(str(float(end)) for end in edge.capacity),
                "cost": "..".join(str(float(end)) for end in edge.cost),
                "direction": edge.direction,
                # A bend of its own keeps each line from repeating a parallel one.
                "geometry": LineString(
                    [self.places[edge.tail], _somewhere(bend), self.places[edge.head]]
                ),
            }
            for edge in self.edges
        ]
        stations = [
            {
                "name": name,
                "throughput": "..".join(str(float(end)) for end in self.throughput.get(name, ())),
                "geometry": Point(self.places[node]),
            }
            for name, nodes in self.stations.items()
            for node in nodes
        ]
        lines, stations = (gpd.GeoDataFrame(rows, crs="EPSG:25832") for rows in (lines, stations))
        return ff.read_network(lines, stations=stations, snap=0, station_radius=0, **options)

    def without(self, ids):
        return replace(self, edges=[edge for edge in self.edges if edge.id not in ids])

    def at_station(self, name):
        return {edge.id for edge in self.edges if {edge.tail, edge.head} & set(self.stations[name])}

    def widened(self, ids, amount):
        """Add to the capacity of the lines, or the throughput of the stations, with these ids."""

        def more(name, ends):
            return tuple(max(0, end + amount) if name in ids else end for end in ends)

        edges = [replace(edge, capacity=more(edge.id, edge.capacity)) for edge in self.edges]
        limits = {name: more(name, ends) for name, ends in self.throughput.items()}
        return replace(self, edges=edges, throughput=limits)

    def node(self, number):
        """The tracks of a station with a throughput are one node."""
        return next((name for name in self.throughput if number in self.stations[name]), number)

    def graph(self, origins, destinations, level, price=None):
        """With ``price``, lines are free up to their capacity and cost that for each unit more."""
        graph = nx.DiGraph()
        graph.add_nodes_from(["source", "sink"])
        for number in range(len(self.places)):
            node = self.node(number)
            limit = (
                {"capacity": at(self.throughput[node], level)} if node in self.throughput else {}
            )
            graph.add_edge((node, "in"), (node, "out"), **limit)
        for edge in self.edges:
            ends = self.node(edge.tail), self.node(edge.head)
            ways = {"forward": [ends], "backward": [ends[::-1]], "both": [ends, ends[::-1]]}
            for way, (tail, head) in enumerate(ways[edge.direction]):
                cost = 0 if price else at(edge.cost, -level)
                graph.add_edge(
                    (tail, "out"), (edge.id, way), capacity=at(edge.capacity, level), weight=cost
                )
                graph.add_edge((edge.id, way), (head, "in"))
                if price:
                    graph.add_edge((tail, "out"), (edge.id, way, "more"), weight=price(edge))
                    graph.add_edge((edge.id, way, "more"), (head, "in"))
        for name in origins:
            graph.add_edges_from(
                ("source", (self.node(node), "in")) for node in self.stations[name]
            )
        for name in destinations:
            graph.add_edges_from(((self.node(node), "out"), "sink") for node in self.stations[name])
        return graph

    def max_flow(self, origins, destinations, level):
        graph = self.graph(origins, destinations, level)
        return nx.maximum_flow_value(graph, "source", "sink", flow_func=nx.flow.edmonds_karp)

    def min_cost(self, origins, destinations, level, amount, price=None):
        graph = self.graph(origins, destinations, level, price)
        # Ample, since networkx mishandles arcs without a capacity when amounts are fractions.
        for *_, arc in graph.edges(data=True):
            arc.setdefault("capacity", amount + 1)
        graph.nodes["source"]["demand"], graph.nodes["sink"]["demand"] = -amount, amount
        try:
            return nx.min_cost_flow_cost(graph)
        except nx.NetworkXUnfeasible:
            return math.inf


def at(ends, level):
    low, mode, high = ends
    level = Fraction(level).limit_denominator(10**9)
    return mode + level * (high - mode if level > 0 else mode - low)


def random_railway(seed, *, two_way=False, hubs=True, multi_track=True):
    """Parallel, one-way, zero and fractional lines, with chains, dead ends and separate pieces."""
    draw = random.Random(seed)
    count = draw.randint(6, 11)
    places = [_somewhere(draw) for _ in range(count)]
    pairs = [
        (node, draw.choice([other for other in range(count) if other != node]))
        for node in range(count)
    ]
    pairs += [draw.sample(range(count), 2) for _ in range(draw.randint(0, 2 * count))]
    coarse = draw.random() < 0.3  # so that cuts tie

    def triangle():
        mode = Fraction(draw.randint(1, 3)) if coarse else Fraction(draw.randint(1, 300), 10)
        mode *= draw.random() > 0.07
        return mode * draw.randint(0, 10) / 10, mode, mode + Fraction(draw.randint(0, 200), 10)

    edges = []
    for tail, head in pairs:
        inner = list(range(len(places), len(places) + draw.choice([0, 0, 1, 2])))
        places += [_somewhere(draw) for _ in inner]
        path = [tail, *inner, head]
        for ends in pairwise(path):
            direction = "both" if two_way else draw.choice(["both"] * 4 + ["forward", "backward"])
            edges.append(
                Edge(f"e{len(edges)}", *draw.sample(ends, 2), triangle(), triangle(), direction)
            )
    draw.shuffle(edges)

    free = draw.sample(range(len(places)), len(places))
    stations = {}
    for name in "ABCDEF":
        stations[name] = [free.pop()]
        if multi_track and len(free) > 6 and draw.random() < 0.3:
            stations[name].append(free.pop())
    throughput = {name: triangle() for name in stations if hubs and draw.random() < 0.2}
    return Railway(places, edges, stations, throughput)


def random_question(seed, **traits):
    """A railway with one or two origins, and one or two destinations."""
    origins, destinations = ["A", "C"][: 1 + (seed % 3 == 0)], ["B", "D"][: 1 + (seed % 4 == 0)]
    return random_railway(seed, **traits), origins, destinations


def _somewhere(draw):
    return 500_000 + draw.uniform(0, 600), 5_600_000 + draw.uniform(0, 600)
