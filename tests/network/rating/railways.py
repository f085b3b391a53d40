"""Railways along the x axis, from A at 0 to B, that state no capacity."""

import pytest

import fuzzyflow_geo as ff
from tests.samples import corners, lines, stations

DOUBLE = (60, 240, 600)


def line(*xs, y=0, **tags):
    return [(x, y) for x in xs], tags


def loop(x, half=300, **tags):
    return [(x - half, 0), (x - half + 40, 5), (x + half - 40, 5), (x + half, 0)], tags


def single_line(end, loops, **tags):
    """With a loop at each of some places."""
    points = sorted({-400, end + 400, *(x + side for x in loops for side in (-300, 300))})
    return [line(*points, **tags), *(loop(x, service="siding") for x in loops)]


def build(parts, places, **options):
    names = {name for _, tags in parts for name in tags}
    columns = {name: [tags.get(name) for _, tags in parts] for name in sorted(names)}
    drawn = lines(*(path for path, _ in parts), **columns)
    points = {name: (x, 0) if isinstance(x, int) else x for name, x in places.items()}
    return ff.read_network(drawn, stations=stations(points), **options)


def carried(network, origin="A", destination="B"):
    return pytest.approx(flow(network, origin, destination), rel=2e-3)


def flow(network, origin="A", destination="B"):
    return corners(ff.max_flow(network, origin, destination).flow)


def scott(km, limits=(50, 80, 120)):
    """The default profile's single track, worked out as its documentation tells."""
    inputs = (650, 864, 1200), (9, 4, 2.5), limits, (60, 100, 160), (0.6, 0.75, 0.9)
    return tuple(
        usable / (60 * km / (min(limit, top) * share) + passing)
        for usable, passing, limit, top, share in zip(*inputs, strict=True)
    )


def bases(network):
    return set(network.lines.values.capacity_basis)
