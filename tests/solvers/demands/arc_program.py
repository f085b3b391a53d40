"""The textbook linear program, with a variable for each arc and origin. It shares no code."""

import math

import networkx as nx
import numpy as np
from scipy.optimize import linprog
from scipy.sparse import coo_array


def value_at(bounds, level):
    return bounds[1] + abs(level) * (bounds[2 if level > 0 else 0] - bounds[1])


class ArcProgram:
    """A plan at one level. The variables are flows, what each demand carries, and the growth."""

    def __init__(self, plan, level=0.0, capacity=None):
        graph = plan.graph
        capacity = plan.capacity(level) if capacity is None else capacity
        self.amount, edge_cost = value_at(plan.amount, -level), value_at(plan.cost, -level)
        arcs = [(e, 1, graph.tail[e], graph.head[e]) for e in np.flatnonzero(graph.forward)]
        arcs += [(e, 2, graph.head[e], graph.tail[e]) for e in np.flatnonzero(graph.backward)]
        hubs = {node: len(graph.tail) + at for at, node in enumerate(graph.hubs)}
        self._costs, self._equal, self._within = [], {}, {}

        def variable(cost, balances, limits=()):
            for rows, entries in ((self._equal, balances), (self._within, limits)):
                for key, sign in entries:
                    rows.setdefault(key, []).append((len(self._costs), sign))
            self._costs.append(cost)
            return len(self._costs) - 1

        def entering(node):
            return [((0, hubs[node]), 1)] if node in hubs else []

        def stops(station):
            return plan.stop_node[plan.stop_station == station]

        # With a detour limit each demand has arcs of its own.
        groups = np.arange(len(plan.origin)) if plan.max_detour else plan.origin
        self._carried = [None] * len(groups)
        for group in np.unique(groups):
            demands = np.flatnonzero(groups == group)
            starts, allowed = stops(plan.origin[demands[0]]), arcs
            if plan.max_detour:
                allowed = near_arcs(plan, arcs, starts, stops(plan.destination[group]))
            for edge, way, tail, head in allowed:
                limits = [((0, edge), 1), ((way, edge), 1), *entering(head)]
                variable(edge_cost[edge], [((group, tail), -1), ((group, head), 1)], limits)
            for node in starts:
                variable(0, [((group, node), 1)], entering(node))
            for demand in demands:
                for node in stops(plan.destination[demand]):
                    variable(0, [((group, node), -1), (demand, 1)])
                self._carried[demand] = variable(0, [(demand, -1)])
        self._room = [capacity[key] for key in self._within]

    def least_cost(self):
        return self._solve(self._costs, self.amount, self.amount)

    def most_carried(self):
        return -self._solve(self._on_carried(-1), 0 * self.amount, self.amount)

    def cheapest_of_most(self):
        most = self.most_carried()
        row = [(column, -1) for column in self._carried]
        return self._solve(self._costs, 0 * self.amount, self.amount, [(row, 1e-9 - most)])

    def growth(self):
        growth = len(self._costs)
        pairs = zip(self._carried, self.amount, strict=True)
        rows = [([(column, -1), (growth, amount)], 0) for column, amount in pairs]
        return -self._solve([0] * growth + [-1], 0 * self.amount, np.inf + self.amount, rows)

    def _on_carried(self, weight):
        costs = np.zeros(len(self._costs))
        costs[self._carried] = weight
        return costs

    def _solve(self, costs, least, most, more_rows=()):
        bounds = np.tile([0, np.inf], (len(costs), 1))
        bounds[self._carried] = np.column_stack([least, most])
        within = [*self._within.values(), *(row for row, _ in more_rows)]
        room = [*self._room, *(bound for _, bound in more_rows)]
        equal = list(self._equal.values())
        matrices = matrix(within, len(costs)), room, matrix(equal, len(costs)), [0] * len(equal)
        found = linprog(costs, *matrices, bounds)
        return {0: found.fun, 2: math.inf, 3: -math.inf}[found.status]


def matrix(rows, width):
    entries = [(at, column, value) for at, row in enumerate(rows) for column, value in row]
    at, column, value = np.reshape(entries, (-1, 3)).T
    return coo_array((value, (at.astype(int), column.astype(int))), shape=(len(rows), width))


def near_arcs(plan, arcs, starts, ends):
    if not (len(starts) and len(ends)):
        return []
    graph = nx.MultiDiGraph()
    graph.add_nodes_from([*starts, *ends])
    graph.add_weighted_edges_from((tail, head, plan.length[edge]) for edge, _, tail, head in arcs)
    before = nx.multi_source_dijkstra_path_length(graph, set(starts))
    after = nx.multi_source_dijkstra_path_length(graph.reverse(), set(ends))
    shortest = min(before.get(end, math.inf) for end in ends)
    limit = plan.max_detour * shortest + 1e-9 if shortest < math.inf else -1
    near = {
        edge
        for edge, _, tail, head in arcs
        if before.get(tail, math.inf) + plan.length[edge] + after.get(head, math.inf) <= limit
    }
    # Of those, the ones on a route that passes no place twice, whatever the directions.
    place = dict.fromkeys(starts, "start") | dict.fromkeys(ends, "end")
    lines = nx.MultiGraph()
    lines.add_nodes_from(["start", "end"])
    for edge in near:
        tail, head = plan.graph.tail[edge], plan.graph.head[edge]
        lines.add_edge(place.get(tail, tail), place.get(head, head), edge)
    routes = [
        [step[2] for step in path] for path in nx.all_simple_edge_paths(lines, "start", "end")
    ]
    allowed = {edge for route in routes if plan.length[route].sum() <= limit for edge in route}
    return [arc for arc in arcs if arc[0] in allowed]
