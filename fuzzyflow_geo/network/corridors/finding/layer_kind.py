"""Telling a layer that draws each track from one that draws each route as one line."""

from __future__ import annotations

import numpy as np

from fuzzyflow_geo.arrays import Bools, Floats, Ints, mask_of
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.stations.stops import Stops
from fuzzyflow_geo.network.track.ground import in_metres, norms
from fuzzyflow_geo.network.track.proximity import project, segments_near
from fuzzyflow_geo.network.track.sections import Track

TRACKS, ROUTES = "tracks", "routes"
# In metres: neighbouring tracks lie this far apart, and two routes seldom do.
_SPACING = 1.5, 7.0
_SAMPLES = 300
# On eleven public layers, those of routes have a neighbour along under 10% of their length, and
# those of tracks along over 20%.
_PAIRED_SHARE = 0.15
# A single-track railway shows its tracks only in its stations' loops.
_LOOPED_SHARE = 0.3
# Within about 2°.
_SAME_WAY = 0.9995


def check_drawn(drawn: object) -> None:
    if drawn not in (None, TRACKS, ROUTES):
        raise InputError(f"--drawn is {drawn!r}; give {TRACKS} or {ROUTES}.")


def how_drawn(track: Track, stops: Stops, service: Bools) -> tuple[str, str]:
    """``TRACKS`` or ``ROUTES``, and the evidence. ``service`` marks sections."""
    mileage = np.cumsum(track.step)
    spots = (np.arange(_SAMPLES) + 0.5) * mileage[-1] / _SAMPLES
    segment = np.searchsorted(mileage, spots)
    fraction = 1 - (mileage[segment] - spots) / np.maximum(track.step[segment], 1e-9)
    at_stations = _station_segments(track, stops)
    paired = _has_neighbour(
        track, np.append(segment, at_stations), np.append(fraction, np.zeros(len(at_stations)))
    )
    share, looped = paired[:_SAMPLES].mean(), paired[_SAMPLES:]
    evidence = f"{share:.0%} of its length has another track a few metres beside it"
    if share >= _PAIRED_SHARE:
        return TRACKS, evidence
    if service.any() and (share > 0 or looped.any()):
        return TRACKS, "it has sidings or crossovers"
    if len(looped) and looped.mean() >= _LOOPED_SHARE:
        return TRACKS, f"{looped.mean():.0%} of its stations have tracks side by side"
    return ROUTES, evidence


def _station_segments(track: Track, stops: Stops) -> Ints:
    """A segment that starts at a stop, for each of a sample of the stations."""
    leaving = np.full(track.node_count, -1)
    leaving[track.tail] = track.starts[:-1]
    through = leaving[stops.node] >= 0
    first = np.unique(stops.station[through], return_index=True)[1]
    return np.asarray(leaving[stops.node[through][first[:: len(first) // _SAMPLES + 1]]])


def _has_neighbour(track: Track, segment: Ints, fraction: Floats) -> Bools:
    point = track.point_on(segment, fraction)
    frames = track.ground.frames(point)
    sample, other = segments_near(track, np.hstack([point, point]), frames, _SPACING[1])
    metres = project(track, other, point[sample], frames[sample])[1]
    own, theirs = (
        in_metres(frames[sample], track.xy[start + 1] - track.xy[start])
        for start in (segment[sample], other)
    )
    parallel = np.abs((own * theirs).sum(axis=1)) > _SAME_WAY * norms(own) * norms(theirs)
    # The line's own next segment is near too, but lies ahead and not to the side.
    offset = in_metres(frames[sample], track.xy[other] - point[sample])
    aside = np.abs(offset[:, 0] * theirs[:, 1] - offset[:, 1] * theirs[:, 0])
    beside = (aside >= _SPACING[0] * norms(theirs)) & (metres <= _SPACING[1])
    return mask_of(len(segment), sample[parallel & beside])
