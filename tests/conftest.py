import json
from dataclasses import dataclass

import pytest

import fuzzyflow_geo as ff
from fuzzyflow_geo.cli.main import main
from tests.samples import KUZBASS_LINES, KUZBASS_STATIONS


@dataclass
class Run:
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)


@pytest.fixture(scope="session")
def kuzbass():
    return ff.read_network(KUZBASS_LINES, stations=KUZBASS_STATIONS)


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Run the command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def command(*words):
        try:
            code = main([str(word) for word in words])
        except SystemExit as stop:
            code = stop.code
        return Run(code, *capsys.readouterr())

    return command
