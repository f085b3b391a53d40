"""Progress, cancelling, and what an answer carries."""

import multiprocessing
import os
import signal
from contextlib import closing

import numpy as np
import pytest

import fuzzyflow_geo as ff
from fuzzyflow_geo.report.map.grid import Grid
from fuzzyflow_geo.serve import solver as solving
from fuzzyflow_geo.serve.answers import Answers, Study
from fuzzyflow_geo.serve.differences import differences
from fuzzyflow_geo.serve.request import Change, Request
from tests.samples import ENDS

FLOW = Request("maxflow", (0, 11))


@pytest.mark.skipif(not hasattr(signal, "SIGSTOP"), reason="needs a way to pause a process")
def test_a_job_that_never_ends_is_cancelled_and_a_lost_solver_is_replaced(kuzbass, monkeypatch):
    monkeypatch.setattr(solving, "_PATIENCE_SECONDS", 0)
    others = set(multiprocessing.active_children())

    def process():
        (own,) = set(multiprocessing.active_children()) - others
        return own

    with closing(solving.Solver(Study(kuzbass, []))) as solver:
        first = process()
        *_, answer = solver.run("answer", FLOW)
        os.kill(first.pid, signal.SIGSTOP)
        with closing(solver.run("answer", Request("closures", FLOW.ends))) as job:
            assert next(job)[0] == solving.WORKING
        assert not first.is_alive()

        process().kill()
        assert list(solver.run("answer", FLOW))[-1][0] == solving.ERROR
        assert list(solver.run("answer", FLOW))[-1] == answer and answer[0] == solving.DONE
    assert set(multiprocessing.active_children()) == others


def test_a_ranking_reports_its_progress(kuzbass):
    counts = []
    request = Request("closures", FLOW.ends)
    Answers(Study(kuzbass, [])).answer(request, lambda *count: counts.append(count))
    assert counts[-1][0] == counts[-1][1] > 0


def test_an_answer_does_not_depend_on_those_before_it(kuzbass):
    changes = [(), (Change("close", (6,)),), (Change("link", (), (4, 10), "30"),)]
    requests = [
        Request(question, ends, demand, changes=own)
        for question, ends, demand in (
            ("maxflow", (0, 11), ""),
            ("maxflow", (0, 10), ""),
            ("mincost", (0, 11), "20"),
            ("mincost", (0, 11), "52"),
        )
        for own in changes
    ]
    study = Study(kuzbass, [])
    used = Answers(study)
    for request in requests:
        assert used.answer(request, print) == Answers(study).answer(request, print)


def test_only_what_a_scenario_changed_is_sent(kuzbass):
    changed = ff.max_flow(kuzbass, *ENDS, close="Topki..Proektnaya", add_link="Topki..Sokur=9")
    sent = differences(kuzbass, changed.network, Grid(changed.network.lines.track))
    closed = np.flatnonzero(kuzbass.lines.line_ids == "x5-x6")
    assert sent["sections"]["rows"].tolist() == [*closed, kuzbass.lines.track.section_count]
    assert sent["corridors"]["added"]["id"] == ["c:new Topki – Sokur"]
    assert differences(kuzbass, kuzbass, Grid(kuzbass.lines.track)) == {}
