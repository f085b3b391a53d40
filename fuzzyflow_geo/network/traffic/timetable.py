"""One day's trains, as a reader hands them over to be placed on a network."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

NO_TIME = -1


@dataclass(frozen=True)
class Timetable:
    """The tables refer to each other's rows by position.

    Attributes
    ----------
    label
        Names the day and the files.
    stops
        ``id`` and ``own_code``; and of the stop's station, if it has one, ``station`` (its id),
        ``name``, ``code``, ``lon`` and ``lat``, which are NaN if unknown.
    trips
        ``id``, ``shape`` (or -1) and ``runs``, the trains that it stands for. Two trips can be
        portions of one train only if their ``series`` is the same.
    calls
        ``trip``, ``stop``, and ``arrival`` and ``departure`` in seconds or ``NO_TIME``, in order.
    shapes
        Lines in longitude and latitude.
    """

    label: str
    stops: pd.DataFrame
    trips: pd.DataFrame
    calls: pd.DataFrame
    shapes: np.ndarray

    @classmethod
    def concatenate(cls, parts: Sequence[Timetable], label: str) -> Timetable:
        whole = replace(parts[0], label=label)
        for part in parts[1:]:
            shape = part.trips["shape"]
            trips = part.trips.assign(shape=shape.where(shape < 0, shape + len(whole.shapes)))
            calls = part.calls.assign(
                trip=part.calls["trip"] + len(whole.trips),
                stop=part.calls["stop"] + len(whole.stops),
            )
            whole = cls(
                label,
                pd.concat([whole.stops, part.stops], ignore_index=True),
                pd.concat([whole.trips, trips], ignore_index=True),
                pd.concat([whole.calls, calls], ignore_index=True),
                np.append(whole.shapes, part.shapes),
            )
        return whole
