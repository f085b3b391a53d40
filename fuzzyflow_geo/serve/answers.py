"""Answering the page's requests with the library's own functions."""

from __future__ import annotations

import re
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path

import fuzzyflow_geo as ff
from fuzzyflow_geo.analysis.listing.question import corridors
from fuzzyflow_geo.analysis.result import Result
from fuzzyflow_geo.analysis.scenarios.changes import apply_scenario
from fuzzyflow_geo.analysis.scenarios.scenario import read_scenario
from fuzzyflow_geo.errors import FuzzyFlowError, InputError
from fuzzyflow_geo.io.saved.layout import write_saved
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.stations.places import distinct_name
from fuzzyflow_geo.report.exports import write_layers
from fuzzyflow_geo.report.map.content import network_content, view_content
from fuzzyflow_geo.report.map.grid import Grid
from fuzzyflow_geo.report.map.markup import Markup
from fuzzyflow_geo.report.map.packing import Json, pack
from fuzzyflow_geo.report.page import write_page
from fuzzyflow_geo.report.teller import teller_of
from fuzzyflow_geo.report.telling import layers_of
from fuzzyflow_geo.report.tiles import Tiles
from fuzzyflow_geo.serve.differences import differences
from fuzzyflow_geo.serve.request import Request
from fuzzyflow_geo.serve.rerun import (
    SCENARIO_FILE,
    command_of,
    options_of,
    scenario_of,
    scenario_text,
)

Progress = Callable[[int, int], None]
NETWORK_FILE = "network.gpkg"
FILES = ("report.html", "layers.gpkg", "tables.xlsx", SCENARIO_FILE, NETWORK_FILE)
_ENTRY_LABEL = re.compile(r"^the scenario[^:]*: ")


@dataclass(frozen=True)
class Study:
    """A network, the words of the command line that read it, and ``--tiles`` for its reports."""

    network: RailNetwork
    reading: Sequence[str]
    tiles: str | None = None


class Answers:
    """Keeps the last result, which the downloads and the next change build on."""

    def __init__(self, study: Study) -> None:
        self._study, self._network = study, study.network
        self._grid = Grid(study.network.lines.track)
        self._last: tuple[Request, Result] | None = None

    def page(self, tiles: Tiles, settings: Json) -> str:
        """The corridor map, with the whole network and the controls for asking."""
        result, notes = corridors(self._network), list[str]()
        shared = network_content(self._network, self._grid, [], notes)
        view = self._view(Request(), result, notes)
        content = shared | view | {"tiles": asdict(tiles), "serve": settings}
        return Markup.of(result, content).document()

    def answer(self, request: Request, progress: Progress) -> bytes:
        """The packed view. Where the question fails but the changes hold, it shows just those."""
        try:
            view = self._view(request, self._result(request, progress), [])
        except FuzzyFlowError as error:
            if request.question == "corridors":
                raise
            request = Request(changes=request.changes)
            view = self._view(request, self._result(request, progress), []) | {"error": str(error)}
        return pack(view).encode("ascii")

    def download(self, request: Request, name: str, progress: Progress) -> bytes:
        """One of ``FILES``."""
        if name == SCENARIO_FILE:
            if not request.changes:
                raise InputError("There are no changes yet. Click a corridor to make one.")
            entries = scenario_of(self._network, request.changes)
            return scenario_text(entries, self._command(request)).encode("utf-8", "replace")
        with tempfile.TemporaryDirectory() as folder:
            self._write(request, Path(folder, name), progress)
            return Path(folder, name).read_bytes()

    def _write(self, request: Request, path: Path, progress: Progress) -> None:
        if path.name == NETWORK_FILE:
            write_saved(self._network, ff.check_network(self._network).quality, path)
            return
        result, command = self._result(request, progress), self._command(request)
        if command is None:
            # Such a file would pass for the railway as it is.
            raise InputError("Choose two stations and a question first, or undo the changes.")
        if path.suffix == ".html":
            write_page(result, path, tiles=self._study.tiles, command=command)
        else:
            write_layers(layers_of(result, with_context=path.suffix == ".gpkg"), path, ())

    def _command(self, request: Request) -> str | None:
        """None for the changed corridors, which no command lists."""
        if request.question == "corridors" and request.changes:
            return None
        return command_of(self._network, request, self._study.reading)

    def _view(self, request: Request, result: Result, notes: list[str]) -> Json:
        network, command = result.network, self._command(request)
        same_track = network.lines.track is self._network.lines.track
        grid = self._grid if same_track else Grid(network.lines.track)
        content = view_content(result, teller_of(result).view(result, grid), notes, command)
        if command is None:
            content["blocks"] = [own for own in content["blocks"] if own.get("key") != "reproduce"]
            content["context"] = ". ".join(filter(None, ["With your changes", content["context"]]))
        return content | {
            "lead": [result.command, result.question, result.headline],
            "differences": differences(self._network, network, grid),
        }

    def _result(self, request: Request, progress: Progress) -> Result:
        if self._last is None or self._last[0] != request:
            try:
                self._last = (
                    request,
                    self._with_known_baseline(request, self._ask(request, progress)),
                )
            except InputError as error:
                # The page has no scenario file whose entries the reader could count.
                raise InputError(_ENTRY_LABEL.sub("", str(error))) from None
        return self._last[1]

    def _ask(self, request: Request, progress: Progress) -> Result:
        network, options = self._network, options_of(request)
        scenario = scenario_of(network, request.changes) or None
        if request.question == "corridors":
            return corridors(
                apply_scenario(network, read_scenario(scenario)) if scenario else network
            )
        if request.question in ("closures", "upgrades"):
            options["progress"] = progress
        if scenario:
            options["scenario"] = scenario
        functions: dict[str, Callable[..., Result]] = {
            "maxflow": ff.max_flow,
            "mincost": ff.min_cost_flow,
            "closures": ff.closures,
            "upgrades": ff.upgrades,
        }
        ends = (distinct_name(network, station) for station in request.ends)
        return functions[request.question](network, *ends, **options)

    def _with_known_baseline(self, request: Request, result: Result) -> Result:
        """The flow before the changes is solved once, however many are tried."""
        if self._last is None or not isinstance(result, ff.FlowResult) or not result.baseline:
            return result
        asked, known = self._last
        if replace(asked, changes=request.changes) != request:
            return result
        assert isinstance(known, ff.FlowResult)
        return replace(result, baseline=known.baseline or known)
