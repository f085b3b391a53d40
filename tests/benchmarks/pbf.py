"""A generated country: a PBF file that is mostly roads, with a railway of fixed size."""

import subprocess
from collections.abc import Iterator
from pathlib import Path

import numpy as np

HIGHEST_NODE_ID = 13_000_000_000
HIGHEST_WAY_ID = 1_400_000_000
#: Parallel east-west routes, each joined to the next at both ends.
ROUTES = 20
NODES_PER_ROUTE = 5_000
RAIL_NODES = ROUTES * NODES_PER_ROUTE
NODES_PER_STATION = 100
SEGMENTS_PER_WAY = 10

_NODES_PER_CHUNK = 200_000
_RAIL_TAGS = "railway=rail,usage=main,gauge=1435,electrified=contact_line,maxspeed=120"


def write_country(path: Path, *, seed: int, road_nodes: int) -> None:
    """Write the file, through the osmium tool. Stations are named "Station ROUTE-NUMBER".

    Rail nodes are scattered among the road nodes over the whole range of today's ids, so no block
    of the file can be passed over.
    """
    command = ["osmium", "cat", "-F", "opl", "-f", "pbf,add_metadata=false", "-O", "-o", str(path)]
    command.append("--output-header=sorting=Type_then_ID")
    with subprocess.Popen(command, stdin=subprocess.PIPE) as writer:
        for text in _opl(np.random.default_rng(seed), road_nodes):
            writer.stdin.write(text.encode())
    if writer.returncode:
        raise subprocess.CalledProcessError(writer.returncode, command)


def _opl(rng: np.random.Generator, road_nodes: int) -> Iterator[str]:
    total = road_nodes + RAIL_NODES
    # Ids come in runs, as an editor uploads them, with long jumps between the runs.
    ids = rng.integers(1, 40 * HIGHEST_NODE_ID // total, total)
    ids[rng.random(total) > 0.05] = 1
    np.cumsum(ids, out=ids)
    rail_rows = np.sort(rng.choice(total, RAIL_NODES, replace=False))

    for start in range(0, total, _NODES_PER_CHUNK):
        chunk = ids[start : start + _NODES_PER_CHUNK].tolist()
        lines = _road_nodes(rng, chunk)
        for number in range(*np.searchsorted(rail_rows, [start, start + len(chunk)])):
            row = rail_rows[number] - start
            lines[row] = _rail_node(chunk[row], number)
        yield "".join(lines)

    step = max(1, HIGHEST_WAY_ID * SEGMENTS_PER_WAY // (2 * total))
    way_ids = iter(range(1, 2**62, step))
    road_ids = np.delete(ids, rail_rows)
    for start in range(0, road_nodes, _NODES_PER_CHUNK):
        chunk = list(map(str, road_ids[start : start + _NODES_PER_CHUNK].tolist()))
        yield "".join(
            f"w{next(way_ids)} Thighway=residential,name=Road%20%{at % 9973} "
            f"Nn{',n'.join(chunk[at : at + SEGMENTS_PER_WAY + 1])}\n"
            for at in range(0, len(chunk) - 1, SEGMENTS_PER_WAY)
        )
    for nodes in _rail_ways(ids[rail_rows].reshape(ROUTES, -1).tolist()):
        yield f"w{next(way_ids)} T{_RAIL_TAGS} Nn{',n'.join(map(str, nodes))}\n"


def _road_nodes(rng: np.random.Generator, ids: list[int]) -> list[str]:
    # A random walk in whole units of 1e-7 degrees: integers are much quicker to print.
    steps = rng.integers(-3000, 3001, (2, len(ids)))
    xs, ys = (1_000_000 + (np.cumsum(steps, axis=1) + 4_000_000) % 9_000_000).tolist()
    return [f"n{node} x12.{x} y50.{y}\n" for node, x, y in zip(ids, xs, ys, strict=True)]


def _rail_node(node_id: int, number: int) -> str:
    route, step = divmod(number, NODES_PER_ROUTE)
    tags = ""
    if step % NODES_PER_STATION == 0:
        tags = f"railway=station,name=Station%20%{route}-{step // NODES_PER_STATION}"
    return f"n{node_id} T{tags} x{10 + step / 1000:.3f} y{49 + route / 10:.1f}\n"


def _rail_ways(routes: list[list[int]]) -> Iterator[list[int]]:
    for number, route in enumerate(routes):
        for at in range(0, len(route) - 1, SEGMENTS_PER_WAY):
            yield route[at : at + SEGMENTS_PER_WAY + 1]
        if number:
            yield [routes[number - 1][0], route[0]]
            yield [routes[number - 1][-1], route[-1]]
