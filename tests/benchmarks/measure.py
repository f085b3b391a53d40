"""Timing calls and processes, and the rows of the table of results."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, replace

COMMAND = [sys.executable, "-m", "fuzzyflow_geo"]
# A small parent in between, as a child's peak memory starts from its parent's.
WATCHER = """
import os, sys
_, status, usage = os.wait4(os.spawnvp(os.P_NOWAIT, sys.argv[1], sys.argv[1:]), 0)
print("\\n", usage.ru_maxrss, file=sys.stderr)
sys.exit(status != 0)
"""


class Unavailable(Exception):
    """A peer or a data set that this machine lacks."""


@dataclass(frozen=True)
class Row:
    work: str
    against: str
    figures: str
    ratio: str
    target: str
    met: bool | None

    def without_target(self):
        return replace(self, target="", met=None)

    def __str__(self):
        target = self.target + " (missed)" * (self.met is False)
        cells = self.work, self.against, self.figures, self.ratio, target
        return f"| {' | '.join(cells)} |"


@dataclass(frozen=True)
class Run:
    seconds: float
    answer: object
    megabytes: float = 0.0


def at_most(work, against, ours, peer, limit):
    ratio = ours.seconds / peer.seconds
    return Row(
        work, against, _times(ours, peer), f"{ratio:.2f}×", f"at most {limit:g}×", ratio <= limit
    )


def faster(work, against, ours, peer, factor):
    ratio = peer.seconds / ours.seconds
    return Row(
        work,
        against,
        _times(ours, peer),
        f"{ratio:.0f}× faster",
        f"at least {factor}×",
        ratio >= factor,
    )


def agree(ours, theirs):
    if abs(ours - theirs) > 1e-9 * abs(theirs):
        raise SystemExit(f"The answers differ: ours is {ours}, and the peer's is {theirs}.")


def call(function):
    start = time.perf_counter()
    answer = function()
    return Run(time.perf_counter() - start, answer)


def process(*words, cwd=None):
    """A whole process: its time, its output and its peak memory."""
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        start = time.perf_counter()
        done = subprocess.run(
            [sys.executable, "-SE", "-c", WATCHER, *map(os.fspath, words)],
            stdout=out,
            stderr=err,
            cwd=cwd,
        )
        seconds = time.perf_counter() - start
        out.seek(0)
        err.seek(0)
        if done.returncode:
            raise SystemExit(f"{words} failed:\n{err.read()}")
        return Run(seconds, out.read(), int(err.read().split()[-1]) / 1024)


def side_by_side(*runners, repeats):
    """Take turns, so that a busy moment hits all alike. Returns each one's median run."""
    rounds = [[runner() for runner in runners] for _ in range(repeats)]
    return [
        next(
            run
            for run in runs
            if run.seconds == statistics.median_low(each.seconds for each in runs)
        )
        for runs in zip(*rounds, strict=True)
    ]


def _times(ours, peer):
    return f"{ours.seconds:.3g} s / {peer.seconds:.3g} s"
