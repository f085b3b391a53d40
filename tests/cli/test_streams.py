import json
import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from tests.samples import FROM_TO, KUZBASS

pytestmark = pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
QUESTION = ("maxflow", *KUZBASS, *FROM_TO, "--json")


def shell(words, redirection, folder=None, before=""):
    command = shlex.join([sys.executable, "-m", "fuzzyflow_geo", *map(str, words)])
    line = f"unset PYTHONUNBUFFERED; {before} {command} {redirection}"
    return subprocess.run(line, shell=True, cwd=folder, capture_output=True, text=True, check=False)


@pytest.mark.parametrize(
    ("words", "redirection"),
    [(QUESTION, ">/dev/full"), (["profile"], ">&-"), (["--help"], ">/dev/full")],
)
def test_an_answer_that_is_lost_is_an_error(words, redirection):
    job = shell(words, redirection)
    assert job.returncode == 2
    assert job.stderr.startswith("error: The answer cannot be written to standard output")
    assert job.stderr.count("\n") == 1


@pytest.mark.parametrize("mode", ["", "PYTHONUNBUFFERED=1"])
def test_an_answer_that_is_cut_short_is_an_error(tmp_path, mode):
    job = shell(["profile"], ">rules.toml", tmp_path, f"ulimit -f 1; {mode}")
    assert (job.returncode, "standard output" in job.stderr) == (2, True)


@pytest.mark.parametrize("redirection", ["2>/dev/full", "2>&-"])
def test_lost_messages_change_neither_the_answer_nor_the_exit_code(tmp_path, redirection):
    job = shell([*QUESTION, "--out", "a.csv"], redirection, tmp_path)
    assert (job.returncode, json.loads(job.stdout)["flow"]["exact"]["mode"]) == (0, 50)
    refused = shell(["maxflow", "--no-such-option"], redirection)
    assert (refused.returncode, refused.stdout) == (2, "")


def test_a_reader_that_has_gone_is_no_error():
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "fuzzyflow_geo", "profile"]
    job = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE, check=False)
    os.close(writing)
    assert (job.returncode, job.stderr) == (0, b"")
