"""A profile's figures for corridors, and the capacities that follow from them."""

from __future__ import annotations

from dataclasses import dataclass, fields

import numpy as np

from fuzzyflow_geo.arrays import Floats
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.fuzzy.levels import HIGH, LOW, MODE, bounds_of
from fuzzyflow_geo.fuzzy.text import Notation, parse_value
from fuzzyflow_geo.network.values.toml_table import TomlTable

# The best case of every input at once is too unlikely to be of use.
_HIGH_TO_MODE = 3


@dataclass(frozen=True)
class CorridorFigures:
    """A profile's ``[corridor]``, which explains them. Each is a column of low, mode and high."""

    double_track: Floats
    unknown_tracks: Floats
    short_single: Floats
    usable_minutes: Floats
    passing_minutes: Floats
    line_speed: Floats
    top_speed: Floats
    share_of_speed: Floats
    unseen_loops_km: Floats

    @classmethod
    def read(cls, profile: TomlTable, notation: Notation | None) -> CorridorFigures:
        keys = [field.name for field in fields(cls)]
        table = profile.table("corridor", allowed=keys)

        def figure(key: str) -> Floats:
            what = f"{table.label}: {key}"
            value = parse_value(table.required(key), what=what, notation=notation)
            if value.low <= 0:
                raise InputError(f"{what} reaches down to 0. Give a low end above 0.")
            if key == "share_of_speed" and value.high > 1:
                raise InputError(f"{what} reaches above 1. Give a share, such as 0.75 for 75%.")
            return bounds_of(value)

        return cls(*map(figure, keys))

    def minutes_per_km(self, speed_limit: Floats) -> Floats:
        """At the low, middle and high speed. A limit that is not known is NaN."""
        limit = np.where(np.isnan(speed_limit), self.line_speed, speed_limit)
        return np.asarray(60 / (np.minimum(limit, self.top_speed) * self.share_of_speed))

    def single_track(self, running_minutes: Floats) -> Floats:
        """Scott's formula. The rows of ``running_minutes`` go from the longest to the shortest."""
        trains = self.usable_minutes / (running_minutes + self.passing_minutes[::-1])
        trains = np.minimum(trains, self.short_single)
        trains[HIGH] = np.minimum(trains[HIGH], _HIGH_TO_MODE * trains[MODE])
        return np.asarray(trains)

    def either_kind(self, single: Floats) -> Floats:
        """For unknown tracks, given what they would carry if single."""
        trains = np.repeat(self.unknown_tracks, single.shape[1], axis=1)
        trains[LOW] = np.minimum(trains[LOW], single[LOW])
        trains[MODE] = np.maximum(trains[MODE], single[MODE])
        trains[HIGH] = np.maximum(trains[HIGH], np.maximum(single, self.double_track)[HIGH])
        return trains
