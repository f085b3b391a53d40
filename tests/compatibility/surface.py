"""The public surface as it is now, as flat sets of lines that a later release may only add to."""

import inspect
import json
from pathlib import Path

import pyogrio

import fuzzyflow_geo as ff
from fuzzyflow_geo.cli.parser import build_parser
from tests.samples import FROM_TO, KUZBASS, KUZBASS_LINES, VALLEY

# A file for each release, with what it added.
RELEASED = sorted(Path(__file__).parent.glob("released*.txt"))
SCENARIO = "--set-capacity", "Topki=20", "--trace"
TIMETABLE = "--traffic", VALLEY.with_name("timetable")
MAIN_LINE = "--from", "Westhaven", "--to", "Eastgate"
DEMANDS = "--demands", KUZBASS_LINES.with_name("demands.csv")
COMMANDS = (
    ("maxflow", *KUZBASS, *FROM_TO, *SCENARIO),
    ("maxflow", VALLEY, "--from", "Quarry", "--to", "Eastgate"),
    ("mincost", *KUZBASS, *FROM_TO, "--demand", 30, *SCENARIO),
    ("closures", *KUZBASS, *FROM_TO, "--demand", 30),
    ("upgrades", *KUZBASS, *FROM_TO, "--add", 10, "--target", 60),
    ("matrix", *KUZBASS),
    ("import", VALLEY),
    ("stations", *KUZBASS),
    ("corridors", VALLEY, *TIMETABLE),
    ("maxflow", VALLEY, *TIMETABLE, "--from", "Fernhill", "--to", "Millbrook", "--max-detour", 9),
    ("maxflow", VALLEY, *MAIN_LINE, "--reversals", "stations"),
    ("upgrades", VALLEY, *MAIN_LINE, "--close", "Fernhill"),
    ("assign", *KUZBASS, *DEMANDS, "--set-capacity", "Topki=20"),
)
FUZZY_VALUE = {"exact", "paper"}


def python_lines():
    for name in ff.__all__:
        yield f"python {name}"
        member = getattr(ff, name)
        if inspect.isfunction(member) or member is ff.Triangular:
            for place, argument in enumerate(inspect.signature(member).parameters.values()):
                order = "keyword" if argument.kind is argument.KEYWORD_ONLY else place
                default = (
                    "required" if argument.default is argument.empty else repr(argument.default)
                )
                yield f"python {name}({argument.name}) {order} {default}"


def option_lines():
    for name, parser in build_parser()[1].items():
        yield f"option {name}"
        for action in parser._actions:
            for flag in action.option_strings:
                yield f"option {name} {flag}" + " required" * action.required
                yield from (f"option {name} {flag} {choice}" for choice in action.choices or ())


def output_lines(run):
    for name, *words in COMMANDS:
        document = run(name, *words, "--json", "--out", "out.gpkg").json
        yield from _keys(f"json {name} ", document)
        for layer, _ in pyogrio.list_layers("out.gpkg"):
            if layer != "layer_styles":
                columns = pyogrio.read_info("out.gpkg", layer=layer)["fields"]
                yield from (f"layer {name} {layer}.{column}" for column in columns)
    yield from (f"json demo .{key}" for key in json.loads(run("demo", "--json").out))


def _keys(path, value):
    if isinstance(value, list):
        for item in value:
            yield from _keys(f"{path}[]", item)
    elif isinstance(value, dict):
        if set(value) >= FUZZY_VALUE:
            yield f"{path} is fuzzy"
            path = "json fuzzy "
        for key, item in value.items():
            yield f"{path}.{key}"
            yield from _keys(f"{path}.{key}", item)
