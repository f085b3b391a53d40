"""Putting the template, styles, scripts and data together as HTML."""

from __future__ import annotations

import base64
import json
import re
from dataclasses import dataclass
from functools import cache
from html import escape
from importlib.resources import files
from string import Template

from fuzzyflow_geo.analysis.result import Result
from fuzzyflow_geo.report.map.packing import Json, pack

START_SCRIPT = "fuzzyflow.start()"
_STYLES = ("layout", "panel", "lists", "charts", "matrix", "map", "controls")
# In order of use: they share one scope.
_SCRIPTS = (
    *("unpack", "dom", "wording", "palette", "corridors", "network", "scene", "pen", "paint"),
    *("labels", "canvas", "popups", "charts", "lists", "matrix", "panel", "search", "controls"),
    *("legend", "stations", "basemap", "report"),
)
# A page whose content has one of these keys also gets the assets whose names start with it.
KINDS = ("assign", "utilisation", "serve")
_ASSETS = files("fuzzyflow_geo.report") / "assets"
_LEAFLET = files("js_lib_leaflet") / "static" / "js_lib_leaflet"


@dataclass(frozen=True)
class Markup:
    """The contents of the page's head and body. ``START_SCRIPT`` then gives the Leaflet map."""

    head: str
    body: str

    @classmethod
    def of(cls, result: Result, content: Json) -> Markup:
        question = _text(result.question)
        styles, scripts = _code(tuple(kind for kind in KINDS if kind in content))
        head = Template(asset("head.html")).substitute(
            question=question, styles=styles, scripts=scripts
        )
        body = Template(asset("body.html")).substitute(
            question=question,
            context=_text(content["context"]),
            answer=_text(result.headline),
            warnings="".join(f"<li>{_text(warning)}</li>" for warning in result.warnings),
            view=result.command,
            focus=json.dumps(content["focus"]),
            marker=escape(json.dumps(_marker_images())),
            data=pack(content),
        )
        return cls(head, body)

    def document(self) -> str:
        return Template(asset("page.html")).substitute(
            head=self.head, body=self.body, start=START_SCRIPT
        )


def asset(name: str) -> str:
    return (_ASSETS / name).read_text(encoding="utf-8")


def _text(text: str) -> str:
    # Right-to-left names must not turn round the figures or arrows near them.
    text = re.sub("[\u202a-\u202e\u2066-\u2069]", "", text)
    if re.search("[\u0590-\u08ff]", text):
        text = re.sub(" [→–+] ", "\u200e\\g<0>", text)
    # A file name that is not valid Unicode must not stop the page from being written.
    return escape(text.encode("utf-8", "replace").decode("utf-8"))


@cache
def _code(kinds: tuple[str, ...]) -> tuple[str, str]:
    """The styles and the scripts for some kinds of page, Leaflet's first."""
    leaflet_styles = re.sub(
        r"url\(images/(layers[\w-]*\.png)\)",
        lambda match: f"url({_image(match[1])})",
        (_LEAFLET / "leaflet.css").read_text(encoding="utf-8"),
    )
    leaflet = (_LEAFLET / "leaflet.js").read_text(encoding="utf-8")
    scripts = [*_SCRIPTS, *_assets_of(kinds, ".js"), "start"]
    styles = [*_STYLES, *_assets_of(kinds, ".css"), "print"]
    own = Template(asset("scope.js")).substitute(
        scripts="\n".join(asset(f"{name}.js") for name in scripts)
    )
    return (
        "\n".join([leaflet_styles, *(asset(f"{name}.css") for name in styles)]),
        leaflet.partition("//# sourceMappingURL")[0] + own,
    )


def _assets_of(kinds: tuple[str, ...], suffix: str) -> list[str]:
    names = sorted(path.name for path in _ASSETS.iterdir() if path.name.endswith(suffix))
    return [name.removesuffix(suffix) for kind in kinds for name in names if name.startswith(kind)]


def _marker_images() -> dict[str, str]:
    """Leaflet's default marker, for those that users add."""
    icon, shadow = _image("marker-icon-2x.png"), _image("marker-shadow.png")
    return {"iconUrl": icon, "iconRetinaUrl": icon, "shadowUrl": shadow}


def _image(name: str) -> str:
    encoded = base64.b64encode((_LEAFLET / "images" / name).read_bytes()).decode("ascii")
    return f"data:image/png;base64,{encoded}"
