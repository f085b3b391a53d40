"""Large files, and starting up."""

import json
import shutil
import sys
from functools import partial

from tests.benchmarks.measure import (
    COMMAND,
    Row,
    Unavailable,
    agree,
    at_most,
    process,
    side_by_side,
)
from tests.benchmarks.pbf import write_country
from tests.benchmarks.railways import JUNCTIONS_PER_END, railway
from tests.benchmarks.solvers import SIZES, crisp_arcs, ortools_flow

ROAD_NODES = 5_000_000, 40_000_000
HEAVY = "geopandas", "folium", "osmnx"
HELP_THEN_MODULES = """
import atexit, sys
from fuzzyflow_geo.cli.main import main
atexit.register(lambda: print(*sys.modules))
main(["--help"])
"""


def million_sections(folder):
    runners, expected = [], []
    ends = [
        f"--{'from' if number < JUNCTIONS_PER_END else 'to'}=S{number}"
        for number in range(2 * JUNCTIONS_PER_END)
    ]
    for label in ("100k", "1M"):
        network, path = railway(SIZES[label]), folder / f"{label}.gpkg"
        for layer, frame in zip(("lines", "stations"), network.frames(), strict=True):
            frame.to_file(path, layer=layer)
        runners.append(
            partial(process, *COMMAND, "maxflow", path, *ends, "--station-radius", "0", "--json")
        )
        expected.append(ortools_flow(len(network.xy), *crisp_arcs(network, 1)))
    small, large = side_by_side(*runners, repeats=3)
    for run, flow in zip((small, large), expected, strict=True):
        agree(json.loads(run.answer)["flow"]["exact"]["mode"], flow)
    yield at_most("File to maximum flow, 1M sections", "the same at 100k", large, small, 15)
    yield Row(
        "Its peak memory",
        "",
        f"{large.megabytes / 1024:.2f} GB",
        "",
        "under 3 GB",
        large.megabytes < 3072,
    )


def country(folder):
    if not shutil.which("osmium"):
        raise Unavailable("osmium-tool is not installed")
    runs = []
    for road_nodes in ROAD_NODES:
        path, rails = folder / f"{road_nodes}.osm.pbf", folder / "rails.osm.pbf"
        write_country(path, seed=1, road_nodes=road_nodes)
        ours, theirs = side_by_side(
            partial(process, *COMMAND, "import", path, "--json"),
            partial(
                process, "osmium", "tags-filter", path, "nw/railway", "--overwrite", "-o", rails
            ),
            repeats=3,
        )
        filtered = process(*COMMAND, "import", rails, "--json")
        agree(*(json.loads(run.answer)["length_m"] for run in (ours, filtered)))
        runs.append(ours)
    size = f"{path.stat().st_size / 1e6:.0f} MB"
    work = f"`import` of a PBF with {road_nodes // 10**6}M road nodes ({size})"
    yield at_most(work, "`osmium tags-filter`", ours, theirs, 3)
    small, large = (run.megabytes for run in runs)
    against = f"the same railway among {ROAD_NODES[0] // 10**6}M"
    yield Row(
        "Its peak memory",
        against,
        f"{large:.0f} MB / {small:.0f} MB",
        f"{large / small:.2f}×",
        "follows the railway",
        large < 1.5 * small,
    )


def start_up(folder):
    run = process(sys.executable, "-c", HELP_THEN_MODULES)
    loaded = set(HEAVY) & set(run.answer.splitlines()[-1].split())
    yield Row(
        "`--help`", "", f"{run.seconds:.2f} s", "", f"loads no {', '.join(HEAVY)}", not loaded
    )
