import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from types import SimpleNamespace

import pytest

import fuzzyflow_geo as ff
from fuzzyflow_geo.analysis.cluster import DaskCluster
from fuzzyflow_geo.solvers import batch
from tests.samples import ENDS, FROM_TO, KUZBASS


def studies(network, **options):
    return [
        ff.closures(network, *ENDS, demand=20, **options).closures,
        ff.upgrades(network, *ENDS, add=10, **options).upgrades,
        ff.matrix(network, **options).pairs,
    ]


@pytest.mark.parametrize(
    "start",
    [
        ThreadPoolExecutor,
        lambda workers: ProcessPoolExecutor(workers, multiprocessing.get_context("spawn")),
    ],
    ids=["threads", "processes"],
)
def test_a_standard_executor_gives_the_serial_results(kuzbass, start):
    reports = []
    with start(2) as executor:
        found = studies(kuzbass, executor=executor, progress=lambda *counts: reports.append(counts))
    assert all(table.equals(serial) for table, serial in zip(found, studies(kuzbass), strict=True))
    assert sum(done == total for done, total in reports) == 3


def test_a_dask_cluster_gives_the_serial_results_and_gets_the_network_once(run, monkeypatch):
    distributed = pytest.importorskip("distributed", reason="the dask extra is not installed")
    shared, tasks = [], []
    share, submit = DaskCluster.share, DaskCluster.submit
    monkeypatch.setattr(
        DaskCluster, "share", lambda self, data: shared.append(data) or share(self, data)
    )
    monkeypatch.setattr(
        DaskCluster, "submit", lambda self, *call: tasks.append(call[1]) or submit(self, *call)
    )
    settings = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **settings) as cluster:
        for command in (("closures", *FROM_TO), ("upgrades", *FROM_TO, "--add", 10), ("matrix",)):
            remote = run(*command, *KUZBASS, "--json", "--scheduler", cluster.scheduler_address)
            assert remote.json == run(*command, *KUZBASS, "--json", "--workers", 1).json
    assert len(shared) == 3 < len(tasks)
    assert all(isinstance(handle, distributed.Future) for handle in tasks)


def test_windows_gets_no_more_workers_than_it_can_wait_on(monkeypatch):
    asked = []
    monkeypatch.setattr(ProcessPoolExecutor, "__init__", lambda _, count, *__: asked.append(count))
    for platform in ("win32", "linux"):
        monkeypatch.setattr(batch, "sys", SimpleNamespace(platform=platform))
        batch.LocalCores(64)
    assert asked == [61, 64]
