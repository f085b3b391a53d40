"""A real QGIS, with the plugin's zip unpacked into a new profile."""

import json
import os
import subprocess
import zipfile
from pathlib import Path

import pytest

from fuzzyflow_geo.cli.plugin_zip import write_plugin_zip
from tests.io.osm.conftest import osm_server  # noqa: F401

SYSTEM_PYTHON = "/usr/bin/python3"
SAMPLES = Path(__file__).parents[2] / "sample_data"
# It imports QGIS, so the search for doctests must leave it alone.
collect_ignore = ["qgis_side.py"]


class Qgis:
    """Calls the functions of qgis_side.py, in QGIS's own process."""

    def __init__(self, process, log):
        self._process, self._log = process, log

    def __getattr__(self, function):
        def call(*arguments, **keywords):
            request = json.dumps([function, arguments, keywords], default=str)
            print(request, file=self._process.stdin, flush=True)
            line = self._process.stdout.readline()
            assert line, f"QGIS ended:\n{self._log.read_text()}"
            reply = json.loads(line)
            assert "fault" not in reply, reply["fault"]
            return reply["value"]

        return call


@pytest.fixture(scope="session")
def profile(tmp_path_factory):
    """The folder of plugins, and the environment in which QGIS uses this profile."""
    probe = [SYSTEM_PYTHON, "-c", "import qgis.core"]
    if not Path(SYSTEM_PYTHON).exists() or subprocess.run(probe, capture_output=True).returncode:
        pytest.skip(f"QGIS is not installed for {SYSTEM_PYTHON} (Debian: qgis, python3-qgis)")
    home = tmp_path_factory.mktemp("qgis")
    plugins = home / "profiles/default/python/plugins"
    write_plugin_zip(home / "plugin.zip")
    with zipfile.ZipFile(home / "plugin.zip") as archive:
        archive.extractall(plugins)
    return plugins, {
        "PATH": "/usr/bin:/bin",
        "LANG": "C.UTF-8",
        "HOME": str(home),
        "TMPDIR": str(home),
        "QGIS_CUSTOM_CONFIG_PATH": str(home),
        "QT_QPA_PLATFORM": "offscreen",
    }


@pytest.fixture(scope="session")
def running_qgis(profile):
    plugins, environment = profile
    log = Path(environment["HOME"], "qgis.log")
    script = Path(__file__).with_name("qgis_side.py")
    with (
        log.open("w") as errors,
        subprocess.Popen(
            [SYSTEM_PYTHON, script, plugins],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=errors,
            env=environment,
            text=True,
        ) as process,
    ):
        yield Qgis(process, log)


@pytest.fixture
def qgis(running_qgis, profile, osm_server):  # noqa: F811
    """An empty project. Any download goes to the loopback server."""
    ours = {
        name: value
        for name, value in os.environ.items()
        if name.startswith("FUZZYFLOW_GEO_") or name == "no_proxy"
    }
    running_qgis.environment = profile[1] | ours
    running_qgis.reset(running_qgis.environment)
    return running_qgis


@pytest.fixture
def samples():
    return SAMPLES


@pytest.fixture
def question(qgis):
    """The paper's question, with its two layers copied into the project's memory."""
    qgis.add_layer(SAMPLES / "kuzbass/lines.shp", "Track", in_memory=True)
    qgis.add_layer(SAMPLES / "kuzbass/stations.shp", "Stops", in_memory=True)
    return {
        "LINES": "Track",
        "STATIONS": "Stops",
        "ORIGIN": "Kemerovo",
        "DESTINATION": "Novosibirsk-Glavny",
    }


@pytest.fixture
def corners():
    """Reads low, mode and high from a run that must have succeeded."""

    def read(run, stem="FLOW"):
        assert not run["error"]
        return [run["results"][f"{stem}_{end}"] for end in ("LOW", "MODE", "HIGH")]

    return read
