"""The report as a ``folium.Map``, which renders the user's layers but none of our data."""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import folium
from branca.element import Element, Figure
from folium.template import Template

from fuzzyflow_geo.io.atomic import atomic_output, check_output
from fuzzyflow_geo.report.map.markup import START_SCRIPT, Markup, asset

NOTEBOOK_HEIGHT = "720px"
# Leaflet is inlined, and Bootstrap would restyle the report.
_NEVER_LINKED = ("leaflet", "leaflet_css", "bootstrap", "bootstrap_css")


class Verbatim(Element):
    """Text that Jinja never reads as a template."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self.text = text

    def render(self, **kwargs: Any) -> str:
        return self.text


class ReportMap(folium.Map):
    """``inputs`` are the files that ``save`` refuses to overwrite."""

    _template = Template(asset("folium.jinja"))
    start_script = START_SCRIPT

    def __init__(self, markup: Markup, inputs: tuple[Path, ...]) -> None:
        super().__init__(tiles=None)
        self._markup, self._inputs = markup, inputs
        # On the instance, as folium's lists belong to the class and so to every other map.
        self.default_js, self.default_css = [], []
        figure = self.get_root()
        assert isinstance(figure, Figure)
        figure.height = NOTEBOOK_HEIGHT

    def render(self, **kwargs: Any) -> None:  # type: ignore[override]
        figure = self.get_root()
        assert isinstance(figure, Figure)
        figure.header.add_child(Verbatim(self._markup.head), name="report")
        figure.html.add_child(Verbatim(self._markup.body), name="report")
        if any(map(_loads_from_the_web, _descendants(self))):
            self._link_what_folium_would(figure)
        super().render(**kwargs)  # type: ignore[no-untyped-call]

    def save(self, outfile: Any, close_file: bool = True, **kwargs: Any) -> None:
        """Write the page whole or not at all, and never over an input."""
        if not isinstance(outfile, str | bytes | os.PathLike):
            super().save(outfile, close_file, **kwargs)
            return
        path = os.fsdecode(outfile)
        check_output(path, inputs=self._inputs)
        page = self.get_root().render(**kwargs)
        with atomic_output(path) as temporary:
            temporary.write_bytes(page.encode("utf-8"))

    def _link_what_folium_would(self, figure: Figure) -> None:
        for own, usual in (
            (self.default_js, folium.Map.default_js),
            (self.default_css, folium.Map.default_css),
        ):
            own += [link for link in usual if link[0] not in (*_NEVER_LINKED, *dict(own))]
        if glyphs := getattr(self, "glyphicons_css", None):
            figure.header.add_child(Verbatim(f"<style>{glyphs}</style>"), name="glyphs")


def _descendants(element: Element) -> Iterator[Element]:
    for child in element._children.values():
        yield child
        yield from _descendants(child)


def _loads_from_the_web(element: Element) -> bool:
    return isinstance(element, folium.Icon) or bool(getattr(element, "default_js", None))
