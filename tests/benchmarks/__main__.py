"""Run the benchmarks and print a table: python -m tests.benchmarks [NAME ...]."""

import argparse
import compileall
import os
import platform
import tempfile
from pathlib import Path

from tests.benchmarks import assign, britain, pgrouting, reversals, scale, serve, solvers, traffic
from tests.benchmarks.measure import Unavailable
from tests.samples import ROOT

BENCHMARKS = {
    benchmark.__name__: benchmark
    for benchmark in (
        *(solvers.maximum_flow, solvers.networkx_flow, solvers.minimum_cost),
        *(britain.file_to_answer, britain.grass, britain.page, britain.studies),
        pgrouting.pgrouting,
        *(reversals.reversals, reversals.reversing_pairs),
        *(traffic.timetable, traffic.national_timetable),
        *(assign.many_demands, assign.arc_program, assign.corridors_against_tracks),
        serve.served_change,
        *(scale.country, scale.million_sections, scale.start_up),
    )
}

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of: {', '.join(BENCHMARKS)}")
names = parser.parse_args().names or list(BENCHMARKS)
if unknown := set(names) - set(BENCHMARKS):
    parser.error(f"no benchmark is called {unknown.pop()}")

# Installing compiles the package, so no run should be timed doing that.
compileall.compile_dir(ROOT / "fuzzyflow_geo", quiet=1)
print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
print("| Work | Against | Ours / peer | Ratio | Target |\n|---|---|---|---|---|")
for name in names:
    with tempfile.TemporaryDirectory() as folder:
        try:
            for row in BENCHMARKS[name](Path(folder)):
                print(row, flush=True)
        except Unavailable as reason:
            print(f"| {name} | skipped: {reason} | | | |")
