"""Building the zip that QGIS installs the plugin from."""

from __future__ import annotations

import json
import os
import sys
import zipfile
from argparse import ArgumentParser
from importlib.resources import files
from pathlib import Path

from fuzzyflow_geo import __version__
from fuzzyflow_geo.cli.options import add_source, reading_arguments
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.atomic import atomic_output

# QGIS imports the folder by this name, which must not hide the package itself.
FOLDER = "fuzzyflow_geo_qgis"
_SUFFIXES = (".py", ".txt", ".svg", ".qml")


def write_plugin_zip(path: str | os.PathLike[str]) -> None:
    """Write the plugin, with the layers' styles, the version and the place of this command."""
    if Path(path).suffix.lower() != ".zip":
        raise InputError(f"{path}: QGIS installs a plugin from a zip. End the name with .zip.")
    package = files("fuzzyflow_geo")
    folders = {"": package / "qgis_plugin", "styles/": package / "report" / "styles"}
    contents = {
        prefix + file.name: file.read_text(encoding="utf-8")
        for prefix, folder in folders.items()
        for file in folder.iterdir()
        if file.name.endswith(_SUFFIXES)
    }
    contents["metadata.txt"] += f"version={__version__}\n"
    # The interpreter is known for certain, unlike the script. -P keeps the working folder's
    # modules out.
    contents["command.json"] = json.dumps([sys.executable, "-P", "-m", "fuzzyflow_geo"])
    contents["reading_flags.json"] = json.dumps(_reading_flags())
    with atomic_output(path) as temporary, zipfile.ZipFile(temporary, "w") as archive:
        for name, text in sorted(contents.items()):
            entry = zipfile.ZipInfo(f"{FOLDER}/{name}")
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, text, zipfile.ZIP_DEFLATED)


def _reading_flags() -> list[str]:
    """The plugin passes only these on when it lists the stations for a click."""
    parser = ArgumentParser()
    add_source(parser)
    return [f"--{name.replace('_', '-')}" for name in reading_arguments(parser.parse_args([]))]
