"""True metres from coordinates in any CRS.

Geometry stays in its own CRS, where its lines are straight. Lengths are geodesic, and nearby
things are measured in a local frame that turns small offsets into metres east and north.
"""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import shapely
from pyproj import CRS, Geod, Transformer
from pyproj.exceptions import ProjError

from fuzzyflow_geo.arrays import Floats
from fuzzyflow_geo.errors import InputError

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

LONLAT = "EPSG:4326"
WGS84 = Geod(ellps="WGS84")
# Lines that span this many degrees of longitude are taken to meet round the back of the world.
_STRADDLING = 330
_SAMPLED_LINES = 2000
# Up to this many metres, a chord bent to the Earth's mean radius is a geodesic to within 1 µm.
_SHORT_CHORD, _MEAN_RADIUS = 4000.0, 6_371_000.0


class Ground:
    """Measures points, given as rows of x and y, in one CRS.

    Longitudes lie within 180° of ``meridian``. That is 0 unless the railway crosses the
    antimeridian, where they run on past 180 so that neighbours stay neighbours.
    """

    def __init__(self, crs: CRS, meridian: float = 0.0) -> None:
        self.crs, self.meridian = crs, meridian

    @classmethod
    def under(cls, crs: CRS, shapes: np.ndarray) -> Ground:
        """The ground for some lines, which are then to be ``placed`` on it."""
        xy = shapely.get_coordinates(shapes[:: len(shapes) // _SAMPLED_LINES + 1])
        corners = shapely.total_bounds(shapes).reshape(2, 2) if len(shapes) else xy
        longitude = cls(crs).to_lonlat(np.vstack([xy[:: len(xy) // 5000 + 1], corners]))[:, 0]
        longitude = longitude[np.isfinite(longitude)]
        if not len(longitude) or (np.ptp(longitude) < _STRADDLING and longitude.max() <= 180):
            return cls(crs)
        circle = np.sort(longitude % 360)
        gaps = np.diff(circle, append=circle[0] + 360)
        emptiest = circle[gaps.argmax()] + gaps.max() / 2
        return cls(crs, float(emptiest % 360 + 180 if emptiest % 360 < 180 else emptiest - 180))

    def placed(self, shapes: np.ndarray) -> np.ndarray:
        """Shapes in this CRS, with any part beyond the antimeridian moved beside the rest."""
        return np.asarray(shapely.transform(shapes, self._beside)) if self.meridian else shapes

    def holding(self, frame: GeoDataFrame) -> GeoDataFrame:
        """Features from any CRS, in this one and ``placed``."""
        frame = frame.to_crs(self.crs)
        if self.meridian:
            frame[frame.geometry.name] = self.placed(frame.geometry.to_numpy())
            return frame.set_crs(self.crs, allow_override=True)
        return frame

    def _beside(self, xy: Floats) -> Floats:
        """Only a CRS with one width for the world at every latitude can be continued."""
        edges = np.array([[-180.0, 0], [180, 0], [-180, 50], [180, 50]])
        with np.errstate(invalid="ignore"):
            west, east, north_west, north_east = self._convert(edges, "INVERSE")[:, 0]
            width = east - west
            if not (width > 1 and np.isclose(width, north_east - north_west)):
                return xy
            middle = west + width * (self.meridian + 180) / 360
            return xy + np.outer(np.round((middle - xy[:, 0]) / width), [width, 0])

    @cached_property
    def _transformer(self) -> Transformer:
        try:
            return Transformer.from_crs(self.crs, LONLAT, always_xy=True)
        except ProjError:
            raise InputError(
                f"The CRS {self.crs.name!r} is not tied to the Earth, so lengths are unknown. "
                "Name the real one with --crs, such as --crs EPSG:25832."
            ) from None

    def to_lonlat(self, xy: Floats) -> Floats:
        lonlat = self._convert(xy, "FORWARD")
        if self.meridian:
            lonlat[:, 0] = _near(lonlat[:, 0], self.meridian)
        return lonlat

    def from_lonlat(self, lonlat: Floats) -> Floats:
        xy = self._convert(lonlat, "INVERSE")
        return self._beside(xy) if self.meridian else xy

    def _convert(self, points: Floats, direction: str) -> Floats:
        # Lists keep pyproj from taking a single point for a scalar.
        x, y = points.T.tolist() if len(points) == 1 else points.T
        return np.column_stack(self._transformer.transform(x, y, direction=direction))

    def distances(self, start: Floats, end: Floats) -> Floats:
        """Geodesic metres between pairs of points."""
        start, end = self.to_lonlat(start), self.to_lonlat(end)
        # Nearly all segments are short, and a true geodesic takes ten times as long to find.
        metres = _chords(start, end)
        far = np.flatnonzero(~(metres <= _SHORT_CHORD))
        metres *= 1 + (metres / _MEAN_RADIUS) ** 2 / 24
        if len(far):
            metres[far] = geodesics(start[far], end[far])[1]
        return metres

    def frames(self, xy: Floats) -> Floats:
        """For each point, the matrix that turns an offset in x and y into metres."""
        step = 1e-6 if self.crs.is_geographic else 1e-2
        here = self.to_lonlat(xy)
        with np.errstate(invalid="ignore"):
            latitude = np.radians(here[:, 1])
            flattening = 1 - WGS84.es * np.sin(latitude) ** 2
            east = WGS84.a * np.cos(latitude) / np.sqrt(flattening)
            north = WGS84.a * (1 - WGS84.es) / flattening**1.5
            per_degree = np.radians(np.column_stack([east, north]))
            moves = [self.to_lonlat(xy + offset) - here for offset in np.eye(2) * step]
            return np.stack([move * per_degree / step for move in moves], axis=2)

    def conformal_points(self, xy: Floats) -> tuple[Floats, Floats]:
        """Mercator coordinates, which keep shapes, and their units to the metre at each point."""
        longitude, latitude = np.radians(self.to_lonlat(xy).clip([-540, -89], [540, 89])).T
        plane = WGS84.a * np.column_stack([longitude, np.arcsinh(np.tan(latitude))])
        return plane, 1 / np.cos(latitude)

    def position(self, xy: Floats) -> str:
        """One point as LON,LAT text, which the command takes back."""
        longitude, latitude = self.to_lonlat(xy.reshape(1, 2))[0]
        return f"{_near(longitude, 0):.5f},{latitude:.5f}"


def _near(longitude: Floats, meridian: float) -> Floats:
    """The same longitudes, within 180° of a meridian."""
    with np.errstate(invalid="ignore"):
        return np.asarray(longitude + 360 * np.round((meridian - longitude) / 360))


def geodesics(start: Floats, end: Floats) -> tuple[Floats, Floats]:
    """The bearing and the metres from each longitude and latitude to its partner."""
    columns = np.hstack([start, end]).T
    bearing, _, metres = WGS84.inv(*(columns.tolist() if len(start) == 1 else columns))
    return np.asarray(bearing, dtype=float), np.asarray(metres, dtype=float)


def _chords(start: Floats, end: Floats) -> Floats:
    """Metres straight through the Earth between partners. NaN where either is off the map."""
    with np.errstate(invalid="ignore"):
        latitude = np.array([start[:, 1], end[:, 1]])
        latitude = np.radians(np.where(np.abs(latitude) <= 90, latitude, np.nan))
        sine = np.sin(latitude)
        radius = WGS84.a / np.sqrt(1 - WGS84.es * sine**2)
        from_axis, height = radius * np.cos(latitude), radius * (1 - WGS84.es) * sine
        turn = 2 * np.sin(np.radians(end[:, 0] - start[:, 0]) / 2)
        in_meridian = (from_axis[1] - from_axis[0]) ** 2 + (height[1] - height[0]) ** 2
        return np.asarray(np.sqrt(in_meridian + from_axis[0] * from_axis[1] * turn**2))


def in_metres(frames: Floats, offset: Floats) -> Floats:
    """Turn each offset into metres east and north with its own frame."""
    return frames[:, :, 0] * offset[:, :1] + frames[:, :, 1] * offset[:, 1:]


def norms(vectors: Floats) -> Floats:
    return np.asarray(np.sqrt(dots(vectors, vectors)))


def dots(one: Floats, other: Floats) -> Floats:
    return one[:, 0] * other[:, 0] + one[:, 1] * other[:, 1]
