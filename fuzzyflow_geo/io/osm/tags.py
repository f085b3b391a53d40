"""The OpenStreetMap tags that matter to a railway, and what they mean."""

from collections.abc import Mapping

import numpy as np

CREDIT = "© OpenStreetMap contributors, ODbL"

URBAN_KINDS = ("light_rail", "subway", "tram", "monorail", "funicular", "miniature")
UNUSED_KINDS = ("disused", "abandoned", "razed", "construction", "proposed")
TRAIN_KINDS = ("rail", "narrow_gauge", "preserved", "rack", *UNUSED_KINDS)
TRACK_KINDS = (*TRAIN_KINDS, *URBAN_KINDS)
SERVICE_KINDS = ("siding", "crossover", "spur", "yard")

STATION_VALUES = ("station", "halt")
STOP_VALUES = (*STATION_VALUES, "stop", "tram_stop")
PUBLIC_TRANSPORT_VALUES = ("station", "stop_position")

LINE_TAGS = (
    *("name", "ref", "railway", "usage", "service", "tracks", "passenger_lines", "gauge"),
    *("electrified", "voltage", "frequency", "maxspeed", "highspeed", "operator", "bridge"),
    *("tunnel", "oneway", "railway:preferred_direction", "railway:bidirectional"),
    *("railway:traffic_mode", "railway:track_ref", "disused", "abandoned"),
    *("capacity", "cap_left", "cap_right", "cap_min", "cap_max"),
    *("cost", "cost_left", "cost_right", "cost_min", "cost_max"),
)
STATION_TAGS = (
    *("name", "alt_name", "official_name", "short_name", "int_name", "uic_name"),
    *("railway:ref", "uic_ref", "esr:user", "ref:crs", "ref:ibnr", "ref", "railway", "operator"),
)
ROAD_AND_WATER_MODES = ("bus", "trolleybus", "share_taxi", "ferry", "aerialway")
#: Every tag that `stop_kinds` reads.
MODE_TAGS = (
    *("railway", "public_transport", "station", "train", "disused", "abandoned"),
    *("disused:railway", "abandoned:railway"),
    *URBAN_KINDS,
    *ROAD_AND_WATER_MODES,
)


def tag_text(value: object) -> str:
    """Return a cell's value as OpenStreetMap would write it."""
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    # A numeric column with gaps arrives as floats, and 1435.0 must equal "1435".
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)


def is_stop(tags: Mapping[str, str]) -> bool:
    """Tell whether vehicles of any kind stop here."""
    return (
        tags.get("railway") in STOP_VALUES
        or tags.get("public_transport") in PUBLIC_TRANSPORT_VALUES
    )


def is_stop_position(tags: Mapping[str, str]) -> bool:
    """Tell a point on one track, whose ``ref`` is a platform number, from a whole station."""
    return tags.get("railway") == "stop" or tags.get("public_transport") == "stop_position"


def stop_kinds(tags: Mapping[str, str], on_tracks: frozenset[str] = frozenset()) -> set[str]:
    """Return what serves a stop: kinds of track, "train", "station" or a word for anything else.

    "station" is a railway station that does not say which kind it is. `on_tracks` holds the kinds
    of the tracks that run through the node, which settle what its tags leave open.
    """
    railway = tags.get("railway", "")
    if not is_stop(tags):
        return {f"railway={railway}" if railway else "untagged"}
    for state in ("disused", "abandoned"):
        if tags.get(state) == "yes" or (not railway and tags.get(f"{state}:railway")):
            return {state}
    if railway in UNUSED_KINDS:
        return {railway}
    kinds = {kind for kind in URBAN_KINDS if tags.get(kind) == "yes" or tags.get("station") == kind}
    if tags.get("train") == "yes" or tags.get("station") == "train":
        kinds.add("train")
    if railway == "tram_stop":
        return kinds | {"tram"}
    if railway in STATION_VALUES:
        return (kinds or {"station"}) | on_tracks
    if kinds:
        return kinds
    others = {mode for mode in ROAD_AND_WATER_MODES if tags.get(mode) == "yes"}
    if railway == "stop":
        return set(on_tracks) or {"station"}
    return others or set(on_tracks) or {"not a railway stop"}


def served_by(kinds: tuple[str, ...]) -> set[str]:
    """Return the results of `stop_kinds` that belong with the chosen kinds of track."""
    wanted = set(kinds)
    if wanted & set(TRAIN_KINDS):
        wanted.add("train")
    if wanted != {"tram"}:
        wanted.add("station")
    return wanted
