"""A file that has been opened, and a layer that has been found but not yet read."""

import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
import shapely

from fuzzyflow_geo.io import limits
from fuzzyflow_geo.io.text.decoding import decode_text
from fuzzyflow_geo.network.layer import Layer, Note

POINTS, LINES, AREAS = 0, 1, 2
_TYPE_WORDS = {"point": POINTS, "polygon": AREAS, "surface": AREAS, "line": LINES, "curve": LINES}


def dimensions_of_type(name: str) -> frozenset[int] | None:
    """Tell points, lines and areas apart by a geometry type's name. None if it may be any."""
    found = (kind for word, kind in _TYPE_WORDS.items() if word in name.lower())
    return next((frozenset({kind}) for kind in found), None)


@dataclass(frozen=True)
class StoredFile:
    """All that a format's reader is given.

    Attributes
    ----------
    source
        Names the file in messages.
    scratch
        A folder that lasts as long as the file is open.
    encoding
        The one that the user asked for.
    """

    path: Path
    source: str
    scratch: Path
    encoding: str | None = None

    def head(self, size: int = 4096) -> bytes:
        """The first bytes."""
        with self.path.open("rb") as stream:
            return stream.read(size)

    def text(self, max_bytes: int) -> tuple[str, tuple[Note, ...]]:
        """The whole text, and notes on its encoding."""
        data = limits.check_file(self.path, max_bytes=max_bytes).read_bytes()
        return decode_text(data, self.source, encoding=self.encoding)

    def place_for_copy(self, suffix: str) -> Path:
        """A plain name in an empty folder."""
        return Path(tempfile.mkdtemp(dir=self.scratch), f"copy{suffix}")


@dataclass
class StoredLayer:
    """A name and a way to read it. The frame may lack a CRS and hold any geometry.

    Attributes
    ----------
    declared
        The dimensions of its features, if they are known without reading them.
    on_request
        It repeats other layers, so it is read only when named.
    aliases
        Other names by which a user may ask for it.
    sample
        Tells the dimensions more cheaply than reading does.
    """

    name: str
    read: Callable[[], Layer]
    declared: frozenset[int] | None = None
    on_request: bool = False
    aliases: tuple[str, ...] = ()
    sample: Callable[[], frozenset[int]] | None = None

    @cached_property
    def layer(self) -> Layer:
        """The features, read once."""
        return self.read()

    @cached_property
    def dimensions(self) -> frozenset[int]:
        """Which of points, lines and areas it holds."""
        if self.declared is not None:
            return self.declared
        if self.sample is not None:
            return self.sample()
        found = shapely.get_dimensions(self.layer.frame.geometry.to_numpy())
        return frozenset(np.unique(found[found >= 0]).tolist())
