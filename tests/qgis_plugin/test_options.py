"""The plugin's options against the command's own parser."""

import json
import re
import zipfile

import pytest

from fuzzyflow_geo.cli.parser import build_parser
from fuzzyflow_geo.cli.plugin_zip import FOLDER, write_plugin_zip
from fuzzyflow_geo.network.rating import PROFILE_NAMES
from fuzzyflow_geo.qgis_plugin import options

COMMANDS = build_parser()[1]
QUESTIONS = ("corridors", "maxflow", "mincost", "assign", "closures", "upgrades")


def actions(command):
    return {flag: one for one in COMMANDS[command]._actions for flag in one.option_strings}


def test_the_zip_tells_reading_flags_from_those_of_a_question(tmp_path):
    write_plugin_zip(tmp_path / "plugin.zip")
    with zipfile.ZipFile(tmp_path / "plugin.zip") as archive:
        reading = set(json.loads(archive.read(f"{FOLDER}/reading_flags.json")))
    assert reading == set(actions("stations")) - {"-h", "--help", "-o", "--out", "--json"}


@pytest.mark.parametrize("command", QUESTIONS)
def test_a_dialog_offers_only_what_its_command_takes(qgis, command):
    offered = options.OPTIONS.keys() & qgis.surface()[command]["parameters"]
    assert {options.OPTIONS[name].flag for name in offered} <= actions(command).keys()


def test_choices_are_the_commands_own():
    known = actions("maxflow")
    choices = {
        one.flag: one.detail for one in options.OPTIONS.values() if one.kind.name == "CHOICE"
    }
    assert {"default", *choices.pop("--profile")} == set(PROFILE_NAMES)
    assert choices == {flag: known[flag].choices for flag in ("--drawn", "--reversals")}


def test_help_needs_no_fuzzy_sets(qgis):
    texts = [one["help"] for one in qgis.surface().values()]
    texts += [f"{one.label} {one.help}" for one in options.OPTIONS.values()]
    assert not re.findall("fuzzy |necessity|possibility|α|triangular", " ".join(texts))
