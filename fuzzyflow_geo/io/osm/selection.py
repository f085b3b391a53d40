"""Choosing the tracks and stations of OpenStreetMap data that belong to the network."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from numpy.typing import NDArray

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.osm import exports, tags
from fuzzyflow_geo.io.osm.exports import tag_values
from fuzzyflow_geo.io.osm.packed_tags import unpacked
from fuzzyflow_geo.io.osm.sites import apart_from_stations
from fuzzyflow_geo.network.columns import find_column
from fuzzyflow_geo.network.layer import Layer
from fuzzyflow_geo.phrases import counted

_KINDS_LISTED = 12


@dataclass(frozen=True)
class TrackFilter:
    """Which OpenStreetMap tracks to keep.

    Attributes
    ----------
    kinds
        Values of the ``railway`` tag.
    gauge
        Gauges in millimetres; empty keeps all. A mixed-gauge track matches each of its gauges.
    electrified
        None keeps all.
    service
        The kinds of service track to keep: None keeps all of them, and ``()`` none.
    """

    kinds: tuple[str, ...] = ("rail",)
    gauge: tuple[str, ...] = ()
    electrified: bool | None = None
    service: tuple[str, ...] | None = None

    def __post_init__(self) -> None:
        if not self.kinds:
            raise InputError("--railway needs at least one kind of track, such as rail.")
        _check_choices("--railway", self.kinds, tags.TRACK_KINDS)
        _check_choices("--service", self.service or (), tags.SERVICE_KINDS)


def select_lines(layer: Layer, tracks: TrackFilter) -> Layer:
    """Keep the chosen tracks of an OpenStreetMap layer. Any other layer passes unchanged."""
    # The package's own readers see every tag, so there a missing column means an unset tag.
    has_every_tag = layer.from_osm
    if not layer.from_osm and not exports.is_line_export(layer.frame):
        if tracks != TrackFilter():
            raise InputError(
                f"{layer.source} has no OpenStreetMap tags, so --railway, --gauge, --electrified "
                "and --service cannot be applied. Choose lines by its own columns with --where."
            )
        return layer
    layer = _keep_kinds(unpacked(_credited(layer), lambda _: tags.LINE_TAGS), tracks.kinds)
    if tracks.gauge:
        gauges = _needed_tag(layer, "gauge")
        wanted = {gauge.strip() for gauge in tracks.gauge}
        layer = _keep_tagged(layer, "gauge", gauges, [bool(_parts(g) & wanted) for g in gauges])
    if tracks.electrified is not None:
        systems = _needed_tag(layer, "electrified")
        matches = [bool(_parts(s) - {"no"}) == tracks.electrified for s in systems]
        layer = _keep_tagged(layer, "electrified", systems, matches)
    if tracks.service is not None and (
        not has_every_tag or tag_values(layer.frame, "service") is not None
    ):
        services = _needed_tag(layer, "service")
        keep = np.isin(services, ["", "no", *tracks.service])
        layer = _keep_lines(layer, keep, services, "--service")
    return layer


def select_stations(layer: Layer, tracks: TrackFilter, lines: Layer | None = None) -> Layer:
    """Keep the stops that the chosen tracks serve. A layer of any other origin passes unchanged.

    `lines`, of every kind, settle what serves a stop that lies on one and does not say.
    """
    if not layer.from_osm and not exports.is_station_export(layer.frame):
        return layer
    layer = unpacked(_credited(layer), tags.station_keys)
    frame = layer.frame
    features = exports.features(frame, tags.MODE_TAGS)
    kinds = list(map(tags.stop_kinds, features, _tracks_through(layer, lines)))

    ref = find_column(frame.columns, "ref")
    at_platform = np.array([tags.is_stop_position(feature) for feature in features], dtype=bool)
    if ref is not None and at_platform.any():
        layer = replace(layer, frame=frame.assign(**{ref: frame[ref].mask(at_platform)}))
    if exports.is_geofabrik(frame):
        kinds = [{kind.removeprefix("railway=") for kind in found} for found in kinds]
        layer = layer.noting("Geofabrik's layers do not tell metro stations from railway stations.")
    return keep_stops(layer, kinds, tracks)


def keep_stops(layer: Layer, kinds: Sequence[set[str]], tracks: TrackFilter) -> Layer:
    """Keep the stops whose kinds go with the chosen tracks, and count the others."""
    wanted = tags.served_by(tracks.kinds)
    keep = np.array([bool(found & wanted) for found in kinds], dtype=bool)
    if others := ["/".join(sorted(found)) for found in kinds if not found & wanted]:
        layer = layer.keep(keep).noting(
            f"left out {len(others):,} of {len(keep):,} stops and other features that are not "
            f"stations of the chosen railway: {_tally(others)}.",
            warning=not keep.any(),
        )
    is_site = np.array([tags.SITE in found for found in kinds], dtype=bool)
    return apart_from_stations(layer, is_site[keep])


def _tracks_through(stops: Layer, lines: Layer | None) -> list[frozenset[str]]:
    found: list[frozenset[str]] = [frozenset()] * len(stops.frame)
    if lines is None or lines.frame.crs != stops.frame.crs or exports.is_geofabrik(stops.frame):
        return found
    kinds = exports.railway_values(lines.frame)
    is_track = np.isin(kinds, tags.TRACK_KINDS)
    shapes = stops.frame.geometry.to_numpy()
    points = np.where(shapely.get_dimensions(shapes) == 0, shapes, None)
    tree = shapely.STRtree(lines.frame.geometry.to_numpy()[is_track])
    stop, line = tree.query(points, "intersects")
    for at, kind in zip(stop.tolist(), kinds[is_track][line], strict=True):
        found[at] |= {kind}
    return found


def _check_choices(option: str, given: Iterable[str], choices: Sequence[str]) -> None:
    for kind in given:
        if kind not in choices:
            raise InputError(
                f"{option}: {kind!r} is not a known kind of track. "
                f"Choose from {', '.join(choices)}."
            )


def _credited(layer: Layer) -> Layer:
    return replace(layer, from_osm=True, credit=tags.CREDIT)


def _keep_kinds(layer: Layer, wanted: tuple[str, ...]) -> Layer:
    kinds = exports.railway_values(layer.frame)
    # An older way of tagging, still in use: railway=rail with disused=yes.
    for state in ("disused", "abandoned"):
        flags = tag_values(layer.frame, state)
        if flags is not None:
            kinds[(flags == "yes") & np.isin(kinds, tags.TRACK_KINDS)] = state
    if (routes := tag_values(layer.frame, "route")) is not None:
        kinds[(routes == "ferry") & (kinds == "rail")] = "ferry"
    keep = np.isin(kinds, wanted)
    layer = _keep_lines(layer, keep, kinds, "--railway")
    if not (ferries := int((kinds[keep] == "ferry").sum())):
        return layer
    return layer.noting(
        f"took {counted(ferries, 'train ferry', 'train ferries')} as track. What a ferry carries "
        "depends on its sailings, so check its capacity, and give your own with --table.",
        warning=True,
    )


def _needed_tag(layer: Layer, key: str) -> NDArray[np.object_]:
    values = tag_values(layer.frame, key)
    if values is None:
        raise InputError(
            f"{layer.source} has no {key} tag, so --{key} cannot be applied. Leave it out, "
            "choose lines by another column with --where, or use data that carries the tag."
        )
    return values


def _keep_tagged(layer: Layer, key: str, values: NDArray[np.object_], matches: list[bool]) -> Layer:
    untagged = values == ""
    layer = _keep_lines(layer, np.array(matches, dtype=bool) & ~untagged, values, f"--{key}")
    if not untagged.any():
        return layer
    return layer.noting(
        f"--{key} left out tracks that have no {key} tag ({untagged.sum():,} of "
        f"{len(values):,}). Some may belong to the network, so flows may be too low.",
        warning=True,
    )


def _keep_lines(
    layer: Layer, keep: NDArray[np.bool_], labels: NDArray[np.object_], option: str
) -> Layer:
    if not keep.any():
        raise InputError(
            f"{layer.source}: no line is of the kind asked for. It holds: "
            f"{_tally(labels) or 'no lines'}. Choose among these with {option}."
        )
    if keep.all():
        return layer
    return layer.keep(keep).noting(
        f"left out {(~keep).sum():,} of {len(keep):,} lines: {_tally(labels[~keep])}. "
        f"{option} chooses which to keep."
    )


def _parts(value: str) -> set[str]:
    return {part.strip().lower() for part in value.split(";")}


def _tally(labels: Iterable[str]) -> str:
    counts = Counter(labels).most_common()
    listed = [f"{label or 'untagged'} ({count:,})" for label, count in counts[:_KINDS_LISTED]]
    if rest := counts[_KINDS_LISTED:]:
        listed.append(f"other kinds ({sum(count for _, count in rest):,})")
    return ", ".join(listed)
