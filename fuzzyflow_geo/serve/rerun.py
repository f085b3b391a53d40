"""A request as the library's arguments, and as the command and the scenario file that rerun it."""

from __future__ import annotations

import json
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np

from fuzzyflow_geo.analysis.moves.journey import ANYWHERE
from fuzzyflow_geo.arrays import Ints
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.stations.places import distinct_name
from fuzzyflow_geo.phrases import harmless
from fuzzyflow_geo.secrets import shell_line
from fuzzyflow_geo.serve.request import Change, Request

SCENARIO_FILE = "changes.toml"
Entries = dict[str, list[dict[str, Any]]]
_OPTIONS = {
    "corridors": (),
    "maxflow": ("max_detour", "reversals"),
    "mincost": ("demand", "max_detour", "reversals"),
    "closures": ("demand", "max_detour"),
    "upgrades": ("add", "target", "max_detour"),
}


def scenario_of(network: RailNetwork, changes: Sequence[Change]) -> Entries:
    """Every key is written here, so no request can give one that names a file."""
    entries: Entries = {"close": [], "capacity": [], "link": []}
    # Where the count is unknown, the page offers to make it two.
    tracks = np.nan_to_num(network.track_count.tracks, nan=1).astype(int)
    for change in changes:
        names = [distinct_name(network, station) for station in change.stations]
        chosen = np.array(change.corridors, dtype=np.int64)
        if change.kind in ("capacity", "link"):
            network.value(change.capacity, "The capacity")
        if change.cost:
            network.value(change.cost, "The cost")
        if change.kind == "link":
            link = {"from": names[0], "to": names[1], "capacity": change.capacity}
            entries["link"].append(link | ({"cost": change.cost} if change.cost else {}))
        elif change.kind == "close":
            entries["close"].append({"station": names[0]} if names else _target(network, chosen))
        elif change.kind == "capacity":
            entries["capacity"].append(_target(network, chosen) | {"set": change.capacity})
        else:
            tracks[chosen] += 1
            entries["capacity"] += [
                _target(network, chosen[tracks[chosen] == count]) | {"tracks": count}
                for count in np.unique(tracks[chosen]).tolist()
            ]
    return {kind: own for kind, own in entries.items() if own}


def _target(network: RailNetwork, corridors: Ints) -> dict[str, Any]:
    ids = network.corridor_names.ids(corridors)
    return {"corridor": ids if len(ids) > 1 else ids[0]}


def options_of(request: Request) -> dict[str, Any]:
    """The question's own keyword arguments that differ from their defaults."""
    given = {name: getattr(request, name) for name in _OPTIONS[request.question]}
    options: dict[str, Any] = {name: text for name, text in given.items() if text}
    if options.get("reversals") == ANYWHERE:
        del options["reversals"]
    if request.question == "mincost" and not request.demand:
        raise InputError("Type the demand to move, such as 45 or 45+-8.")
    if "max_detour" in options:
        try:
            options["max_detour"] = float(request.max_detour.replace(",", "."))
        except ValueError:
            raise InputError(
                f"The longest detour is {request.max_detour!r}. Type a number such as 1.5."
            ) from None
    return options


def command_of(network: RailNetwork, request: Request, reading: Sequence[str]) -> str:
    """``reading`` is the words of the command line that read the network."""
    ends = (distinct_name(network, station) for station in request.ends)
    options = dict(zip(("from", "to"), ends, strict=False)) | options_of(request)
    if request.changes:
        options["scenario"] = SCENARIO_FILE
    words = ["fuzzyflow-geo", request.question, *reading]
    for name, value in options.items():
        flag, text = f"--{name.replace('_', '-')}", str(value)
        words += [f"{flag}={text}"] if text.startswith("-") else [flag, text]
    return shell_line(words)


def scenario_text(entries: Entries, command: str | None) -> str:
    hint = f"Rerun with: {command}" if command else f"Give a question --scenario {SCENARIO_FILE}"
    tables = [
        "\n".join([f"[[{kind}]]", *(f"{key} = {_toml(value)}" for key, value in entry.items())])
        for kind, own in entries.items()
        for entry in own
    ]
    return "\n\n".join([textwrap.indent(harmless(hint), "# "), *tables]) + "\n"


def _toml(value: str | int | list[str]) -> str:
    """JSON's texts are TOML's, except that TOML also wants DEL escaped."""
    return json.dumps(value, ensure_ascii=False).replace("\x7f", r"\u007f")
