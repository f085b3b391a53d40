"""Stations: the features that share a name and lie together."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray

from fuzzyflow_geo.arrays import Floats, Ints
from fuzzyflow_geo.network.columns import SEPARATOR
from fuzzyflow_geo.network.stations.columns import THROUGHPUT_COLUMNS
from fuzzyflow_geo.network.stations.spelling import plain
from fuzzyflow_geo.network.track.ground import Ground
from fuzzyflow_geo.solvers.components import components

# Features of one name are one station if they are linked by steps of at most this many metres.
TOGETHER = 1000.0


@dataclass(frozen=True)
class Stations:
    """``features`` has the standard station columns, and the lines' CRS.

    Stations are numbered in order of their first feature.
    """

    features: gpd.GeoDataFrame
    of_feature: Ints
    centre: Floats

    @classmethod
    def grouped(cls, features: gpd.GeoDataFrame, ground: Ground) -> Stations:
        features = features.reset_index(drop=True)
        bounds = shapely.bounds(features.geometry.to_numpy())
        middle = (bounds[:, :2] + bounds[:, 2:]) / 2
        names = np.array([plain(name) for name in features["name"].tolist()], dtype=object)
        station = _group(pd.factorize(names)[0], middle, ground)
        sums = np.column_stack([np.bincount(station, weights=axis) for axis in middle.T])
        return cls(features, station, sums / np.bincount(station)[:, None])

    def __len__(self) -> int:
        return len(self.centre)

    @cached_property
    def first_feature(self) -> Ints:
        return np.unique(self.of_feature, return_index=True)[1]

    @cached_property
    def names(self) -> NDArray[np.object_]:
        return np.asarray(self.features["name"].to_numpy(dtype=object)[self.first_feature])

    @cached_property
    def throughput(self) -> Floats:
        """Low, mode and high, or NaN where none is stated. The least of its features' counts."""
        mode, left, right = self.features[THROUGHPUT_COLUMNS].to_numpy(float).T
        least = np.full((3, len(self)), np.nan)
        for row, end in zip(least, (mode - left, mode, mode + right), strict=True):
            np.fmin.at(row, self.of_feature, end)
        return least

    def entries(self, column: str) -> list[tuple[str, int]]:
        """Each name or code in a standard column, with its station."""
        cells = zip(self.features[column].tolist(), self.of_feature.tolist(), strict=True)
        if column == "name":
            return list(cells)
        return [
            (text.strip(), station)
            for cell, station in cells
            for text in cell.split(SEPARATOR)
            if text.strip()
        ]

    def joined(self, column: str) -> list[str]:
        """Each station's distinct other names or codes, as one text."""
        found: list[dict[str, None]] = [{} for _ in range(len(self))]
        for text, station in self.entries(column):
            found[station][text] = None
        return [SEPARATOR.join(texts) for texts in found]

    def with_throughput(self, station: int, bounds: Floats) -> Stations:
        features = self.features.copy()
        low, mode, high = bounds.ravel()
        own = self.of_feature == station
        features.loc[own, THROUGHPUT_COLUMNS] = mode, mode - low, high - mode
        return Stations(features, self.of_feature, self.centre)

    def plus(self, others: Stations) -> Stations:
        return Stations(
            pd.concat([self.features, others.features], ignore_index=True),
            np.concatenate([self.of_feature, len(self) + others.of_feature]),
            np.vstack([self.centre, others.centre]),
        )


def bare_features(names: list[str], xy: Floats, ground: Ground) -> gpd.GeoDataFrame:
    """Station features that have only a name and a point."""
    blanks = {"other_names": "", "codes": ""}
    no_limit = dict.fromkeys(THROUGHPUT_COLUMNS, np.nan)
    table = pd.DataFrame({"name": pd.Series(names, dtype=object), **blanks, **no_limit})
    return gpd.GeoDataFrame(table, geometry=shapely.points(xy.reshape(-1, 2)), crs=ground.crs)


def _group(name: Ints, middle: Floats, ground: Ground) -> Ints:
    repeated = np.flatnonzero((np.bincount(name)[name] > 1) & np.isfinite(middle).all(axis=1))
    if not len(repeated):
        return np.arange(len(name))
    plane, stretch = ground.conformal_points(middle[repeated])
    # Each name gets a world of its own, so that only namesakes can be neighbours.
    plane[:, 0] += name[repeated] * 2e8
    points = shapely.points(plane)
    one, other = shapely.STRtree(points).query(points, "dwithin", TOGETHER * stretch)
    return np.asarray(pd.factorize(components(len(name), repeated[one], repeated[other]))[0])
