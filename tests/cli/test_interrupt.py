import os
import signal
import subprocess
import sys

import pytest

from tests.benchmarks.railways import railway


@pytest.mark.skipif(os.name == "nt", reason="sends a signal to a process group")
def test_ctrl_c_stops_a_long_run_and_its_workers(tmp_path):
    lines, stations = railway(30_000, stations=900).frames()
    lines.to_file(tmp_path / "net.gpkg", layer="lines")
    stations.to_file(tmp_path / "net.gpkg", layer="stations")
    stations[["name"]].to_csv(tmp_path / "chosen.csv", index=False)
    words = "matrix", "net.gpkg", "--between", "chosen.csv", "--workers", "2", "--out", "matrix.csv"
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(
        [sys.executable, "-m", "fuzzyflow_geo", *words],
        cwd=tmp_path,
        start_new_session=True,
        # A shell makes its background jobs ignore Ctrl-C, and their children inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        **pipes,
    ) as job:
        assert job.stderr.readline().startswith("progress:")
        os.killpg(job.pid, signal.SIGINT)
        out, err = job.communicate(timeout=120)
    assert (job.returncode, out) == (130, "")
    assert [line for line in err.splitlines() if not line.startswith("progress:")] == ["Stopped."]
    assert not (tmp_path / "matrix.csv").exists()


PARENT = """
import os, time
from fuzzyflow_geo.solvers.batch import LocalCores
cores = LocalCores(1)
print(cores.submit(os.getpid).result(), flush=True)
cores.submit(time.sleep, 600).result()
"""


def test_workers_end_when_their_parent_is_killed():
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "-c", PARENT], **pipes) as job:
        worker = int(job.stdout.readline())
        job.kill()
        try:
            # The worker shares the pipe, which therefore ends only when the worker has.
            assert job.communicate(timeout=60)[0] == b""
        except subprocess.TimeoutExpired:
            os.kill(worker, signal.SIGTERM)
            raise
