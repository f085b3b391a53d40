"""The plugin's zip. These tests need no QGIS."""

import ast
import configparser
import json
import subprocess
import sys
import zipfile

import pytest

from fuzzyflow_geo import __version__
from fuzzyflow_geo.cli.main import main


@pytest.fixture
def plugin(tmp_path):
    assert main(["qgis-plugin", "-o", str(tmp_path / "plugin.zip")]) == 0
    with zipfile.ZipFile(tmp_path / "plugin.zip") as archive:
        archive.extractall(tmp_path / "plugins")
    (folder,) = (tmp_path / "plugins").iterdir()
    return folder


def test_it_has_the_version_the_icon_and_the_styles(plugin):
    metadata = configparser.ConfigParser()
    metadata.read(plugin / "metadata.txt")
    assert metadata["general"]["version"] == __version__
    assert (plugin / metadata["general"]["icon"]).is_file()
    assert (plugin / "styles/flows.qml").is_file()


def test_it_knows_a_command_that_the_working_folder_cannot_hijack(plugin, tmp_path):
    (tmp_path / "fuzzyflow_geo.py").write_text("print('another')")
    command = json.loads((plugin / "command.json").read_text())
    output = subprocess.check_output([*command, "--version"], cwd=tmp_path, text=True)
    assert output.strip() == f"fuzzyflow-geo {__version__}"


def test_it_is_python_3_7_and_needs_only_qgis(plugin):
    imported = set()
    for file in plugin.glob("*.py"):
        for node in ast.walk(ast.parse(file.read_bytes(), feature_version=(3, 7))):
            if isinstance(node, ast.Import):
                imported |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module)
    packages = {name.partition(".")[0] for name in imported}
    assert packages - sys.stdlib_module_names == {"qgis", "processing"}


def test_fields_are_only_copied(plugin):
    """QGIS 3.38 deprecates making one from a QVariant type, and 3.22 has no other way."""
    trees = [ast.parse(file.read_bytes()) for file in plugin.glob("*.py")]
    calls = [node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Call)]
    made = [call for call in calls if ast.unparse(call.func) == "QgsField"]
    assert {len(call.args) + len(call.keywords) for call in made} == {1}


def test_another_extension_is_refused(tmp_path, capsys):
    assert main(["qgis-plugin", "-o", str(tmp_path / "net.gpkg")]) == 2
    assert ".zip" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
