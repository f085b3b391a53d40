"""Finding, starting and stopping the command."""

import json
import os
import sys
from pathlib import Path

import pytest

from fuzzyflow_geo.qgis_plugin import command

# Has a worker that, like the real ones, ignores an interrupt.
ENDLESS = """
import os, signal, subprocess, sys, time
signal.signal(signal.SIGINT, signal.SIG_IGN)
worker = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(120)"])
signal.signal(signal.SIGINT, signal.default_int_handler)
with open(sys.argv[0] + ".pids", "w") as file:
    print(os.getpid(), worker.pid, file=file)
print("progress: 1 of 4", file=sys.stderr, flush=True)
time.sleep(120)
"""


@pytest.fixture
def stand_in(qgis, tmp_path):
    """Points the setting at a script."""

    def install(code):
        script = tmp_path / "my tools" / "stand-in"
        script.parent.mkdir()
        script.write_text(f"#!{sys.executable}\n{code}")
        script.chmod(0o755)
        qgis.set_command(script)
        return script

    return install


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] not in "ZX"
    except OSError:
        return False


def test_progress_shows_and_cancel_ends_the_workers_too(qgis, question, stand_in):
    script = stand_in(ENDLESS)
    run = qgis.run("closures", question, cancel_on_progress=True)
    assert (run["percents"], run["results"]) == ([25], {})
    pids = Path(f"{script}.pids").read_text().split()
    assert [is_running(pid) for pid in pids] == [False, False]


def test_a_wrong_setting_is_not_passed_over(qgis, question, tmp_path):
    qgis.set_command(tmp_path / "absent")
    error = qgis.run("maxflow", question)["error"]
    assert f"{tmp_path}/absent" in error
    assert "pipx install FOLDER" in error
    assert "Traceback" not in error


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("print('hello')", "no answer that this plugin can read"),
        ("print('{\"schema\": 2}')", "another version"),
        ("raise MemoryError", "exit code 1"),
        ("import fuzzyflow_geo_gone", "pipx install FOLDER"),
    ],
)
def test_a_broken_command_gives_no_number(qgis, question, stand_in, code, message):
    stand_in(code)
    run = qgis.run("maxflow", question)
    assert message in run["error"]
    assert not run["results"]


def test_qgis_own_variables_do_not_reach_the_command(qgis, question, corners, tmp_path):
    (tmp_path / "numpy.py").write_text("raise ImportError('the numpy of QGIS')")
    polluted = dict.fromkeys(("PYTHONHOME", "PYTHONPATH", "GDAL_DRIVER_PATH"), str(tmp_path))
    qgis.set_environment(qgis.environment | polluted | {"PYTHONIOENCODING": "ascii", "LC_ALL": "C"})
    assert corners(qgis.run("maxflow", question | {"ORIGIN": "Кемерово"})) == [41, 50, 59]
    assert "'Кемерого'" in qgis.run("maxflow", question | {"ORIGIN": "Кемерого"})["error"]


def test_the_environment_keeps_only_what_is_the_users():
    qgis_own = ("PROJ_LIB", "PROJ_DATA", "GDAL_DATA", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH")
    users = {"HTTPS_PROXY": "proxy", "FUZZYFLOW_GEO_CACHE": "cache", "PROJECT": "mine"}
    path = os.pathsep.join(["/osgeo/bin", "/osgeo2/bin"])
    inherited = dict.fromkeys(qgis_own, "x") | users | {"OSGEO4W_ROOT": "/osgeo", "PATH": path}
    assert command.clean_environment(inherited) == users | {
        "PATH": "/osgeo2/bin",
        "PYTHONUTF8": "1",
        "PYTHONIOENCODING": "utf-8",
    }


def test_a_command_that_has_moved_is_sought_on_the_path(monkeypatch, tmp_path):
    (tmp_path / "command.json").write_text(json.dumps([str(tmp_path / "old-python")]))
    monkeypatch.setattr(command, "__file__", str(tmp_path / "command.py"))
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(command.CommandError, match=r"not at .*old-python.*pipx install FOLDER"):
        command.find_command("")
    program = tmp_path / ("fuzzyflow-geo.exe" if sys.platform == "win32" else "fuzzyflow-geo")
    program.touch(0o755)
    assert command.find_command("") == [str(program)]
