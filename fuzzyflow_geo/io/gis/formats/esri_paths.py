"""The lines of Esri JSON that GDAL cannot read: true curves, and vertices with a blank measure."""

from __future__ import annotations

import re
from contextlib import suppress
from typing import Any

import numpy as np

_UNREADABLE = re.compile(r'"curvePaths"|,\s*(?:null|"NaN")\s*\]')
# Even half a circle is then short by only 0.04%.
_STEPS = np.linspace(0, 1, 33)[1:-1]


def needs_plain_paths(text: str) -> bool:
    return _UNREADABLE.search(text) is not None


def make_paths_plain(features: list[Any]) -> None:
    """Give each line straight steps in two dimensions. A faulty one is reported later."""
    for feature in features:
        with suppress(TypeError, ValueError, LookupError, AttributeError, ZeroDivisionError):
            shape = feature["geometry"]
            paths = [_plain(path) for path in shape.get("curvePaths") or shape["paths"]]
            shape.pop("curvePaths", None)
            shape.update(paths=paths, hasZ=False, hasM=False)


def _plain(path: list[Any]) -> list[list[float]]:
    vertices: list[list[float]] = []
    for step in path:
        if isinstance(step, dict):
            ((kind, (end, *rest)),) = step.items()
            inner = _curve(kind, _point(vertices[-1]), _point(end), rest)
            vertices += [[point.real, point.imag] for point in inner.tolist()]
        vertices.append((end if isinstance(step, dict) else step)[:2])
    return vertices


def _point(vertex: list[float]) -> complex:
    return complex(vertex[0], vertex[1])


def _curve(kind: str, start: complex, end: complex, rest: list[Any]) -> np.ndarray:
    """Points within a Bézier curve (b), or an arc through a point (c) or round a centre (a)."""
    t, given = _STEPS, _point(rest[0])
    if kind == "b":
        u = 1 - t
        return np.asarray(u**3 * start + 3 * u * t * (u * given + t * _point(rest[1])) + t**3 * end)
    if kind == "c":
        ratio = (end - start) / (given - start)
        if abs(ratio.imag) < 1e-9:
            return np.array([given])
        centre = start + (given - start) * (ratio - abs(ratio) ** 2) / (2j * ratio.imag)
        clockwise = ratio.imag < 0
    elif kind == "a" and rest[5:] in ([], [1]):
        centre, clockwise = given, bool(rest[2])
    else:
        raise ValueError("an arc of an ellipse")
    turn = np.angle((end - centre) / (start - centre)) % (2 * np.pi)
    return np.asarray(centre + (start - centre) * np.exp(1j * t * (turn - 2 * np.pi * clockwise)))
