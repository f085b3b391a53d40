"""The map report: one self-contained HTML page for any result."""

from __future__ import annotations

import os
import warnings
from typing import TYPE_CHECKING

from fuzzyflow_geo.io.atomic import atomic_output, check_output
from fuzzyflow_geo.report.map.content import page_content
from fuzzyflow_geo.report.map.markup import Markup
from fuzzyflow_geo.report.tiles import check_tiles, tiles_warnings

if TYPE_CHECKING:
    import folium

    from fuzzyflow_geo.analysis.result import Result


def build_map(
    result: Result, *, tiles: str | None = None, command: str | None = None
) -> folium.Map:
    """The report as a folium map, to show in a notebook, to add layers to, or to ``save``.

    Parameters
    ----------
    result
        The answer to any question.
    tiles
        The base map, as for ``--tiles``.
    command
        The shell line that gave the result. Without one, the page shows the equivalent Python.
    """
    from fuzzyflow_geo.report.map.folium_map import ReportMap

    for text in tiles_warnings(tiles):
        warnings.warn(text, stacklevel=3)  # at the call of explore()
    return ReportMap(_markup(result, tiles, command), result.network.inputs)


def write_page(
    result: Result,
    path: str | os.PathLike[str],
    *,
    tiles: str | None = None,
    command: str | None = None,
) -> None:
    """Write the page that ``build_map`` shows, whole or not at all, and never over an input."""
    check_output(path, inputs=result.network.inputs)
    # With no layer of the user's to render, importing folium would only cost time.
    page = _markup(result, tiles, command).document()
    with atomic_output(path) as temporary:
        temporary.write_bytes(page.encode("utf-8"))


def _markup(result: Result, tiles: str | None, command: str | None) -> Markup:
    return Markup.of(result, page_content(result, check_tiles(tiles), command))
