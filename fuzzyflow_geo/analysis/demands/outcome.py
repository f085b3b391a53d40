"""A solved plan as tables: its corridors, bottlenecks, demands and routes."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import pandas as pd
import shapely

from fuzzyflow_geo.analysis.demands.corridor_plan import CorridorPlan
from fuzzyflow_geo.analysis.demands.parts import Parts, names_of
from fuzzyflow_geo.arrays import Floats, Ints, least_of_each, offsets
from fuzzyflow_geo.network.track.sections import Geometries
from fuzzyflow_geo.network.values.section_values import source_names
from fuzzyflow_geo.solvers.chains import Chains
from fuzzyflow_geo.solvers.demands.loads import Loads
from fuzzyflow_geo.solvers.demands.plan import BOTH
from fuzzyflow_geo.solvers.demands.solve import PlanAnswer
from fuzzyflow_geo.solvers.graph import Graph

NO_ROUTE = "no route"


@dataclass(frozen=True, eq=False)
class Outcome:
    """``before`` is the outcome without a scenario's changes, which the tables then compare."""

    plan: CorridorPlan
    answer: PlanAnswer
    before: Outcome | None = None

    @property
    def _worth(self) -> dict[str, Floats]:
        bottlenecks = self.answer.bottlenecks
        name = "saving" if bottlenecks.is_cost else "gain"
        return {name: bottlenecks.worth, f"{name}_max": bottlenecks.at_most}

    @cached_property
    def load_before(self) -> Floats:
        """In this outcome's elements: a scenario may add corridors, and hubs."""
        load = np.zeros(len(self.plan.given))
        if self.before:
            old, count = self.before.answer.loads.load[BOTH], self.before.plan.corridor_count
            load[:count] = old[:count]
            at_station = dict(zip(self.before.plan.hub_station, old[count:], strict=True))
            hubs = [at_station.get(station, np.nan) for station in self.plan.hub_station]
            load[self.plan.corridor_count :] = hubs
        return load

    @cached_property
    def parts(self) -> Parts:
        """What is used, limits the plan, or was used before."""
        plan, answer, loads = self.plan, self.answer, self.answer.loads
        groups = np.array([answer.bottlenecks.of_element, answer.growth_group])
        chosen = (loads.load[BOTH] > 0) | (groups >= 0).any(axis=0) | (self.load_before > 0)
        tracks = plan.per_element(plan.network.track_count.tracks)
        users = pd.factorize(loads.mark)[0]
        figures = [users, loads.use, plan.bounds, plan.given, tracks, groups, self.load_before]
        return Parts.of(plan, chosen, np.vstack(figures), loads.load)

    @cached_property
    def corridor_table(self) -> pd.DataFrame:
        parts, answer, loads = self.parts, self.answer, self.answer.loads
        first, group = parts.first, answer.bottlenecks.of_element[parts.first]
        along = np.append(parts.rows.along[parts.rows.starts[:-1]], parts.hubs >= 0)
        onward, back = np.where(along, loads.load[1:, first], loads.load[:0:-1, first])
        count = len(self.plan.demands)
        pairs = np.unique(loads.element * count + loads.demand[loads.route])
        low, mode, high = self.plan.bounds[:, first]
        table = parts.table().assign(
            flow=onward + back,
            flow_on=onward,
            flow_back=back,
            capacity=mode,
            cap_min=low,
            cap_max=high,
            cap_source=source_names(self.plan.given[first]),
            use=loads.use[first],
            demands=np.bincount(pairs // count, minlength=len(loads.use))[first],
            bottleneck=pd.arrays.IntegerArray(group + 1, mask=group < 0),
            **{name: np.append(values, 0.0)[group] for name, values in self._worth.items()},
            stops_growth=answer.growth_group[first] >= 0,
        )
        if self.before:
            table["flow_before"] = self.load_before[first]
        return table

    def grouped(self, group: Ints, loads: Loads) -> tuple[pd.DataFrame, Parts]:
        """A row for each bottleneck, named by its longest part, and all the parts."""
        parts = Parts.of(self.plan, group >= 0, group, loads.load)
        table, own = parts.table(), group[parts.first]
        longest = least_of_each(own, -table["length_m"].to_numpy())
        first = parts.first[longest]
        table = table.iloc[longest].assign(
            length_m=np.bincount(own, table["length_m"]).astype(float),
            more=np.bincount(own) - 1,
            flow=loads.load[BOTH, first],
            capacity=self.plan.bounds[1, first],
            cap_source=source_names(
                np.bincount(group[group >= 0], ~self.plan.given[group >= 0]) == 0
            ),
        )
        return table.reset_index(drop=True), parts

    @cached_property
    def bottleneck_table(self) -> pd.DataFrame:
        answer = self.answer
        table = self.grouped(answer.bottlenecks.of_element, answer.loads)[0]
        table.insert(0, "bottleneck", np.arange(len(table)) + 1)
        blocked = np.bincount(answer.bottlenecks.blocking + 1, answer.left, len(table) + 1)[1:]
        return table.assign(**self._worth, blocks=blocked)

    @cached_property
    def growth_table(self) -> pd.DataFrame:
        return self.grouped(self.answer.growth_group, self.answer.growth_loads)[0]

    @cached_property
    def route_cost(self) -> Floats:
        return self.answer.loads.total(self.plan.per_element(self.plan.plan.cost[1]))

    @cached_property
    def demand_table(self) -> pd.DataFrame:
        demands, answer, loads = self.plan.demands, self.answer, self.answer.loads

        def total(of_routes: Floats) -> Floats:
            return np.bincount(loads.demand, of_routes, len(demands)).astype(float)

        low, mode, high = demands.amount
        carried = np.where(answer.left > 0, total(loads.flow), mode)
        alone = answer.cheapest.total(self.plan.per_element(self.plan.plan.cost[1]))
        extra = self.route_cost - alone[loads.demand]
        where = np.array([*names_of(self.bottleneck_table), None], dtype=object)[
            answer.bottlenecks.blocking
        ]
        where[~answer.routable & (high > 0)] = NO_ROUTE
        table = pd.DataFrame(
            {
                "row": demands.row,
                "from": demands.names[0],
                "to": demands.names[1],
                "demand": mode,
                "demand_min": low,
                "demand_max": high,
                "carried": carried,
                "left_behind": answer.left,
                "blocked_at": where,
                "cost": total(loads.flow * self.route_cost),
                "extra_cost": total(loads.flow * extra * (extra > 1e-9 * self.route_cost)),
                "routes": np.bincount(loads.demand, minlength=len(demands)),
            }
        )
        if self.before:
            old = self.before.demand_table
            table = table.assign(carried_before=old["carried"], cost_before=old["cost"])
            table["change"] = _changes(table)
        return table

    @cached_property
    def route_table(self) -> pd.DataFrame:
        demands, loads, network = self.plan.demands, self.answer.loads, self.plan.network
        walks = self.walks
        sites = np.where(
            walks.along,
            *(end[walks.members] for end in (network.corridors.head, network.corridors.tail)),
        )
        station = network.corridor_names.station_at[sites]
        passed = (station >= 0) & (station != demands.ends[1, loads.demand[walks.owner]])
        passed[walks.starts[1:][np.diff(walks.starts) > 0] - 1] = False
        names = network.station_set.names[station[passed]].tolist()
        starts = offsets(np.bincount(walks.owner[passed], minlength=len(loads.flow))).tolist()
        return pd.DataFrame(
            {
                "row": demands.row[loads.demand],
                "from": demands.names[0, loads.demand],
                "to": demands.names[1, loads.demand],
                "flow": loads.flow,
                "unit_cost": self.route_cost,
                "length_m": loads.total(self.plan.per_element(network.corridors.length)),
                "via": [list(dict.fromkeys(names[start:end])) for start, end in pairwise(starts)],
            }
        )

    @cached_property
    def walks(self) -> Chains:
        """Each route's corridors. One between two stations at the same place has none."""
        loads, none = self.answer.loads, np.zeros(0, dtype=np.int64)
        on = loads.element < self.plan.corridor_count
        starts = offsets(np.bincount(loads.route[on], minlength=len(loads.flow)))
        return Chains(Graph.two_way(0, none, none), loads.element[on], loads.along[on], starts)

    def route_geometry(self) -> Geometries:
        walks, shapes = self.walks, self.chords()[self.answer.loads.demand]
        drawn = Chains(walks.graph, walks.members, walks.along, np.unique(walks.starts))
        shapes[np.diff(walks.starts) > 0] = self.plan.network.corridors.geometry(drawn)
        return shapes

    def chords(self) -> Geometries:
        """A straight line for each demand."""
        centre = self.plan.network.station_set.centre
        return np.asarray(shapely.linestrings(centre[self.plan.demands.ends.T]))


def _changes(demands: pd.DataFrame) -> np.ndarray:
    """What a scenario does to each demand. Routes that cost the same are no change."""
    carried, cost = (
        np.where(np.isclose(new, old, rtol=1e-7, atol=0), 0, np.sign(new - old))
        for new, old in (
            (demands["carried"], demands["carried_before"]),
            (demands["cost"], demands["cost_before"]),
        )
    )
    cases = [carried < 0, carried > 0, cost > 0, cost < 0]
    return np.select(cases, ["stranded", "more carried", "diverted", "cheaper"], "").astype(object)
