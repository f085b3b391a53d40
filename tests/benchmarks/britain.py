"""Whole processes on the British network, from London Kings Cross to Edinburgh Waverley."""

import json
import re
import shutil
import sys
from functools import partial

import geopandas as gpd
import numpy as np
import shapely

import fuzzyflow_geo as ff
from tests.benchmarks.measure import (
    COMMAND,
    Row,
    Unavailable,
    agree,
    at_most,
    faster,
    process,
    side_by_side,
)
from tests.samples import RAIL_DATA

FILE = RAIL_DATA / "britain" / "britain.gpkg"
ENDS = "London Kings Cross", "Edinburgh Waverley"
QUESTION = FILE, "--from", ENDS[0], "--to", ENDS[1], "--capacity", "1", "--json"
TRACKS = 4
GRASS_STEPS = """set -e
v.in.ogr input=lines.gpkg output=lines
v.in.ogr input=stops.gpkg output=stops
v.net input=lines points=stops output=net operation=connect threshold=0.00001 -s
v.net.flow input=net output=flow cut=cut source_cats="$1" sink_cats="$2" \\
    arc_column=capacity arc_backward_column=capacity
v.info -t cut
"""


def command(*words):
    if not FILE.exists():
        raise Unavailable("britain.gpkg is not in the folder that FUZZYFLOW_DATA names")
    return partial(process, *COMMAND, *words)


def tracks(run):
    return json.loads(run.answer)["flow"]["exact"]["mode"]


def file_to_answer(folder):
    reading = "import geopandas, sys; geopandas.read_file(sys.argv[1], layer='lines')"
    plain, mapped, read = side_by_side(
        command("maxflow", *QUESTION),
        command("maxflow", *QUESTION, "--map", folder / "report.html"),
        partial(process, sys.executable, "-c", reading, FILE),
        repeats=21,
    )
    agree(tracks(plain), TRACKS)
    yield at_most("britain, file to answer", "reading its lines with geopandas", plain, read, 2)
    yield at_most("The same with `--map`", "the same", mapped, read, 4)


def page(folder):
    from tests.benchmarks.page_draw import seconds_to_draw

    if not shutil.which("chromium"):
        raise Unavailable("chromium is not installed")
    path = folder / "report.html"
    command("maxflow", *QUESTION, "--map", path)()
    size, seconds = path.stat().st_size / 1e6, np.median([seconds_to_draw(path) for _ in range(3)])
    yield Row("britain's report, size", "", f"{size:.2f} MB", "", "at most 5 MB", size <= 5)
    yield Row(
        "britain's report, drawn in Chromium",
        "",
        f"{seconds:.2f} s",
        "",
        "at most 3 s",
        seconds <= 3,
    )


def studies(folder):
    yield from compare_studies("britain", FILE, "1", folder)
    lines = gpd.read_file(FILE, layer="lines")
    draw = np.random.default_rng(1)
    mode = draw.choice([30, 60, 120, 240], len(lines)) * draw.uniform(0.8, 1.2, len(lines))
    below, above = draw.uniform(0, 0.45, (2, len(lines)))
    lines[["cap_min", "capacity", "cap_max"]] = np.rint(
        np.column_stack([mode * (1 - below), mode, mode * (1 + above)])
    )
    uneven = folder / "uneven.gpkg"
    lines.to_file(uneven, layer="lines")
    gpd.read_file(FILE, layer="stations").to_file(uneven, layer="stations")
    yield from compare_studies("britain with uneven capacities", uneven, "capacity", folder)


def compare_studies(title, file, capacity, folder):
    reading = file, "--capacity", capacity, "--json"
    question = *reading, "--from", ENDS[0], "--to", ENDS[1]
    one = command("maxflow", *question)
    network = ff.read_network(file, capacity=capacity)
    stations = network.stations.query("on_track").drop_duplicates("name", keep=False)
    stations.sample(100, random_state=1)[["name"]].to_csv(folder / "chosen.csv", index=False)
    single, closures, matrix = side_by_side(
        one,
        command("closures", *question),
        command("matrix", *reading, "--between", folder / "chosen.csv"),
        repeats=3,
    )
    for entry in json.loads(closures.answer)["closures"][::40]:
        closed = {"close": [{"station" if entry["kind"] == "station" else "line": entry["id"]}]}
        agree(
            entry["flow"]["exact"]["mode"], ff.max_flow(network, *ENDS, scenario=closed).flow.mode
        )
    for pair in json.loads(matrix.answer)["pairs"][::200]:
        agree(
            pair["flow"]["exact"]["mode"], ff.max_flow(network, pair["from"], pair["to"]).flow.mode
        )
    yield at_most(f"{title}, `closures`", "one `maxflow` run", closures, single, 5)
    yield at_most(f"{title}, `matrix` of 100 stations", "one `maxflow` run", matrix, single, 10)


def grass(folder):
    ours = command("maxflow", *QUESTION)
    if not shutil.which("grass"):
        raise Unavailable("GRASS is not installed")
    # Untimed, GRASS is handed a capacity column and a point on each line end at either station.
    lines = gpd.read_file(FILE, layer="lines").assign(capacity=1.0)
    lines.to_file(folder / "lines.gpkg")
    ends = gpd.GeoSeries(shapely.get_parts(lines.boundary.union_all()), crs=lines.crs)
    stations = gpd.read_file(FILE, layer="stations").set_index("station_name").to_crs(27700)
    sources, sinks = (
        ends[ends.to_crs(27700).dwithin(stations.geometry[name], 200)] for name in ENDS
    )
    gpd.GeoDataFrame(geometry=[*sources, *sinks], crs=lines.crs).to_file(folder / "stops.gpkg")
    (folder / "steps.sh").write_text(GRASS_STEPS)
    cats = f"1-{len(sources)}", f"{len(sources) + 1}-{len(sources) + len(sinks)}"
    (mine,) = side_by_side(ours, repeats=5)
    theirs = process(
        "grass", "--tmp-location", "EPSG:4326", "--exec", "sh", "steps.sh", *cats, cwd=folder
    )
    # With every capacity 1, the flow is the number of lines in the cut.
    agree(tracks(mine), int(re.search(r"^lines=(\d+)", theirs.answer, re.MULTILINE)[1]))
    yield faster("britain, file to answer", "GRASS v.in.ogr, v.net, v.net.flow", mine, theirs, 20)
