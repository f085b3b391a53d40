"""Random track layouts, against a linear program written straight from the rule."""

import itertools
import math

import numpy as np
import pytest
from scipy.optimize import linprog

import fuzzyflow_geo as ff
from tests.samples import lines, network, stations


class Layout:
    """Points on a lattice, joined by tracks that leave each one at a stated angle, 0 being east."""

    def __init__(self, seed):
        random = np.random.default_rng(seed)
        points = list(itertools.product(range(6), range(3)))
        self.tracks = []
        for (x, y), rise in itertools.product(points[:-3], (-1, 0, 1)):
            if 0 <= y + rise < 3 and random.random() < (0.4 if rise else 0.75):
                start, end = random.choice([0, 55], 2, p=[0.85, 0.15]).tolist()
                self.tracks.append((((x, y), start), ((x + 1, y + rise), 180 - end)))
        for x, y in random.permutation(points)[:2].tolist():
            side = int(random.choice([0, 180]))
            self.tracks.append((((x, y), side), ((x, (y + 1) % 3), side)))
        used = sorted({point for track in self.tracks for point, _ in track})
        places = [tuple(point) for point in random.permutation(used)[:5]]
        # With both ends in the west, trains must turn somewhere and so share tracks.
        self.stations = dict(zip("ABCDE", sorted(places) if seed % 2 else places, strict=True))
        count = len(self.tracks)
        self.capacity = np.sort(random.integers(1, 40, (3, count)), axis=0)
        self.cost = np.sort(random.integers(1, 20, (3, count)), axis=0)
        self.direction = random.choice(["both", "forward", "backward"], count, p=[0.9, 0.05, 0.05])
        self.throughput = {name: 25 for name in "AC" if random.random() < 0.3}

    def built(self):
        def drawn(number, ends):
            # Each track has a slant of its own, so that none lies on another.
            points = np.array([(3000 * x, 1000 * y) for (x, y), _ in ends])
            angles = np.radians([angle + number / 10 for _, angle in ends])
            leads = points + (400 + 9 * number) * np.column_stack([np.cos(angles), np.sin(angles)])
            return [points[0], *leads, points[1]]

        triangles = {
            name: ["..".join(map(str, column)) for column in values.T]
            for name, values in (("capacity", self.capacity), ("cost", self.cost))
        }
        paths = itertools.starmap(drawn, enumerate(self.tracks))
        places = {name: (3000 * x, 1000 * y) for name, (x, y) in self.stations.items()}
        limits = [self.throughput.get(name) for name in places]
        return network(
            lines(*paths, direction=self.direction, **triangles),
            stations(places, throughput=limits),
            station_radius=0.1,
        )

    def solve(self, rule, level, amount=None, *, narrowed=None):
        """The maximum flow, or the least cost of an amount. There is a variable for each move."""
        runs = [
            (track, *ends[::way])
            for track, ends in enumerate(self.tracks)
            for way, closed in ((1, "backward"), (-1, "forward"))
            if self.direction[track] != closed
        ]
        moves = [(None, run, run[1][0]) for run in runs if run[1][0] == self.stations["A"]]
        moves += [(run, None, run[2][0]) for run in runs if run[2][0] == self.stations["B"]]
        for one, other in itertools.product(runs, runs):
            (point, side), (next_point, next_side) = one[2], other[1]
            may_reverse = rule == "stations" and point in self.stations.values()
            if point == next_point and (abs(side - next_side) > 90 or may_reverse):
                moves.append((one, other, point))
        if not moves:
            return 0.0
        balance = [[(into == run) - (out == run) for out, into, _ in moves] for run in runs]
        use = np.array(
            [
                [bool(into) and into[0] == at for _, into, _ in moves]
                for at in range(len(self.tracks))
            ]
        )
        room = at_level(self.capacity, level) - 1e-3 * (np.arange(len(use)) == narrowed)
        passing = [[move[2] == self.stations[name] for move in moves] for name in self.throughput]
        sent = np.array([out is None for out, _, _ in moves], dtype=float)
        within = np.vstack([use, *passing]), [*room, *self.throughput.values()]
        if amount is None:
            return -linprog(-sent, *within, balance, [0] * len(runs)).fun
        cost = at_level(self.cost, -level) @ use
        best = linprog(cost, *within, [*balance, sent], [0] * len(runs) + [amount])
        return best.fun if best.success else math.inf


def at_level(bounds, level):
    return bounds[1] + abs(level) * (bounds[2 if level > 0 else 0] - bounds[1])


@pytest.mark.parametrize("rule", ["stations", "none"])
@pytest.mark.parametrize("seed", range(12))
def test_flow_cost_and_routes(seed, rule):
    layout = Layout(seed)
    built = layout.built()
    result = ff.max_flow(built, "A", "B", reversals=rule)
    for level in (-1, -0.7, -0.3, 0, 0.4, 0.8, 1):
        assert result.journey.curve.at(level) == pytest.approx(layout.solve(rule, level), abs=1e-7)
    most = result.flow.mode
    if not most:
        return
    assert result.likeliest.cost == pytest.approx(layout.solve(rule, 0, most))
    assert (result.sections["flow"] <= result.sections["capacity"] + 1e-7).all()
    assert result.routes["flow"].sum() == pytest.approx(most)
    assert result.routes["flow_cost"].sum() == pytest.approx(result.likeliest.cost)
    assert all(rule == "stations" and "at a station" in spot.kind for spot in result.spots)

    demand = np.array([0.5, 0.7, 0.9]) * most
    cheap = ff.min_cost_flow(built, "A", "B", demand="..".join(map(str, demand)), reversals=rule)
    for cut in cheap.cost.exact.alpha_cuts[::4]:
        levels = 1 - cut.alpha, cut.alpha - 1
        expected = [layout.solve(rule, level, at_level(demand, -level)) for level in levels]
        assert [cut.low, cut.high] == pytest.approx(expected)
    for volume, cost in cheap.journey.cost_by_volume(0.0)[1:]:
        assert cost == pytest.approx(layout.solve(rule, 0, volume))


@pytest.mark.parametrize("seed", range(1, 9, 2))
def test_a_bottleneck_is_a_track_that_cannot_be_narrowed_without_loss(seed):
    layout = Layout(seed)
    sections = ff.max_flow(layout.built(), "A", "B", reversals="stations").sections
    most = layout.solve("stations", 0)
    limiting = {
        track
        for track in range(len(layout.tracks))
        if layout.solve("stations", 0, narrowed=track) < most - 1e-6
    }
    assert {int(name.split("/")[0]) for name in sections["id"][sections["bottleneck"]]} == limiting
