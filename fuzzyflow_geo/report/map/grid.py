"""Geometry as whole numbers on the web map's own plane, which the page draws without projecting."""

from __future__ import annotations

import numpy as np
import shapely

from fuzzyflow_geo.arrays import Floats, Ints, offsets, ranges
from fuzzyflow_geo.network.track.sections import Track
from fuzzyflow_geo.report.map.packing import Json

# Cells round the world: one is 30 cm at the equator.
WORLD = 2**27
MOST_VERTICES = 400_000
# In cells. The first that leaves few enough vertices is used.
_TOLERANCES = (6, 24, 96, 384)
_MOST_LATITUDE = 85.05


class Grid:
    """Places a network's coordinates. One that spans the 180th meridian stays in one piece."""

    def __init__(self, track: Track) -> None:
        self._track = track
        lonlat = track.ground.to_lonlat(track.xy)
        longitude = lonlat[:, 0]
        self._eastward = bool(np.ptp(longitude % 360) + 1 < np.ptp(longitude))
        self.vertices = self._cells(lonlat)

    def points(self, xy: Floats) -> Ints:
        return self._cells(self._track.ground.to_lonlat(xy.reshape(-1, 2)))

    def point(self, xy: Floats) -> list[int]:
        return [int(value) for value in self.points(xy)[0]]

    def of_sections(self, sections: Ints) -> Ints:
        return self.vertices[self._track.vertices_of(sections)[0]]

    def lines(self) -> Json:
        """Each section's number of vertices, and their x and y, simplified."""
        return _light(self.vertices, self._track.starts, _TOLERANCES)

    def shapes(self, xy: Floats, starts: Ints, chosen: Ints) -> Json:
        """The same for some other lines, which are seen only from afar."""
        counts = np.diff(starts)[chosen]
        cells = self.points(xy[ranges(starts[chosen], counts)])
        return _light(cells, offsets(counts), _TOLERANCES[1:])

    def _cells(self, lonlat: Floats) -> Ints:
        longitude, latitude = np.nan_to_num(lonlat, posinf=0, neginf=0).T
        east = (longitude % 360 if self._eastward else longitude) / 360
        north = np.arcsinh(np.tan(np.radians(latitude.clip(-_MOST_LATITUDE, _MOST_LATITUDE))))
        share = np.column_stack([0.5 + east, 0.5 - north / (2 * np.pi)])
        return np.asarray(np.rint(share * WORLD), dtype=np.int64)


def _light(vertices: Ints, starts: Ints, tolerances: tuple[int, ...]) -> Json:
    for tolerance in tolerances:
        cells, counts = _simplified(vertices, starts, tolerance)
        if len(cells) - 2 * len(counts) <= MOST_VERTICES:
            break
    return {"counts": counts, "x": cells[:, 0], "y": cells[:, 1]}


def _simplified(vertices: Ints, starts: Ints, tolerance: int) -> tuple[Ints, Ints]:
    counts = np.diff(starts)
    bent = np.flatnonzero(counts > 2)
    if not len(bent):
        return vertices, counts
    owner = np.repeat(np.arange(len(bent)), counts[bent])
    shapes = shapely.linestrings(vertices[ranges(starts[bent], counts[bent])], indices=owner)
    shapes = shapely.simplify(shapes, tolerance, preserve_topology=False)
    counts[bent] = shapely.get_num_coordinates(shapes)
    first = starts[:-1].copy()
    first[bent] = len(vertices) + offsets(counts[bent])[:-1]
    pool = np.vstack([vertices, shapely.get_coordinates(shapes).astype(np.int64)])
    return pool[ranges(first, counts)], counts


def box_around(*groups: Ints) -> list[int]:
    """West, north, east and south."""
    cells = np.vstack([group.reshape(-1, 2) for group in groups])
    return [*cells.min(axis=0).tolist(), *cells.max(axis=0).tolist()]
