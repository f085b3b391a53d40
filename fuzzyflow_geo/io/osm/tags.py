"""The OpenStreetMap tags that matter to a railway, and what they mean."""

from collections.abc import Iterable, Mapping

import numpy as np

CREDIT = "© OpenStreetMap contributors, ODbL"

URBAN_KINDS = ("light_rail", "subway", "tram", "monorail", "funicular", "miniature")
UNUSED_KINDS = ("disused", "abandoned", "razed", "construction", "proposed")
TRAIN_KINDS = ("rail", "narrow_gauge", "preserved", "rack", *UNUSED_KINDS)
TRACK_KINDS = (*TRAIN_KINDS, *URBAN_KINDS, "ferry")
SERVICE_KINDS = ("siding", "crossover", "spur", "yard")

STATION_VALUES = ("station", "halt")
#: Places where no passenger boards, but where a flow may start.
SITE_VALUES = ("yard", "service_station", "junction", "spur_junction")
STOP_VALUES = (*STATION_VALUES, "stop", "tram_stop", *SITE_VALUES)
PUBLIC_TRANSPORT_VALUES = ("station", "stop_position")
#: Two tracks that cross on the level, with no points.
CROSSING = "railway_crossing"
#: What `stop_kinds` adds for any of `SITE_VALUES`.
SITE = "yard or junction"

LINE_TAGS = (
    *("name", "ref", "railway", "usage", "service", "tracks", "passenger_lines", "gauge"),
    *("electrified", "voltage", "frequency", "maxspeed", "maxspeed:forward", "maxspeed:backward"),
    *("highspeed", "operator", "layer", "bridge", "tunnel", "route"),
    *("oneway", "railway:preferred_direction", "railway:bidirectional"),
    *("railway:traffic_mode", "railway:track_ref", "disused", "abandoned"),
    *("capacity", "cap_left", "cap_right", "cap_min", "cap_max"),
    *("cost", "cost_left", "cost_right", "cost_min", "cost_max"),
)
NAME_TAGS = ("name", "alt_name", "official_name", "short_name", "int_name", "uic_name")
CODE_TAGS = ("railway:ref", "uic_ref", "esr:user", "ref:crs", "ref:ibnr", "ref")
STATION_TAGS = (*NAME_TAGS, *CODE_TAGS, "railway", "operator", "capacity", "throughput")
ROAD_AND_WATER_MODES = ("bus", "trolleybus", "share_taxi", "ferry", "aerialway")
#: Each word for a place that is not open, and the one of `UNUSED_KINDS` that it comes to.
_LIFE_STAGES = {
    **{kind: kind for kind in UNUSED_KINDS},
    **dict.fromkeys(("dismantled", "demolished", "removed", "destroyed"), "razed"),
    **dict.fromkeys(("closed", "was", "former"), "disused"),
    "planned": "proposed",
}
_STAGE_KEYS = ("railway", "station", "state", "status", "operational_status")
#: Every tag that `stop_kinds` reads.
MODE_TAGS = (
    *("name", "public_transport", "train", "historic:railway"),
    *_STAGE_KEYS,
    *_LIFE_STAGES,
    *(f"{word}:railway" for word in _LIFE_STAGES),
    *URBAN_KINDS,
    *ROAD_AND_WATER_MODES,
)


def station_keys(present: Iterable[str]) -> list[str]:
    """Return the tags that a station keeps, given those that are in use."""
    return [*STATION_TAGS, *sorted(key for key in present if key.startswith("name:"))]


def tag_text(value: object) -> str:
    """Return a cell's value as OpenStreetMap would write it."""
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    # A numeric column with gaps arrives as floats, and 1435.0 must equal "1435".
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)


def is_stop(tags: Mapping[str, str]) -> bool:
    """Tell whether vehicles of any kind stop here, or it is a yard or junction with a name."""
    railway = tags.get("railway")
    return tags.get("public_transport") in PUBLIC_TRANSPORT_VALUES or (
        railway in STOP_VALUES and (railway not in SITE_VALUES or bool(tags.get("name")))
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
    is_site = railway in SITE_VALUES and tags.get("public_transport") not in PUBLIC_TRANSPORT_VALUES
    if stage := _unused_kind(tags):
        return {stage, SITE} if is_site else {stage}
    kinds = {kind for kind in URBAN_KINDS if tags.get(kind) == "yes" or tags.get("station") == kind}
    if tags.get("train") == "yes" or tags.get("station") == "train":
        kinds.add("train")
    if is_site:
        return {SITE, *(kinds or on_tracks or {"train"})}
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


def _unused_kind(tags: Mapping[str, str]) -> str | None:
    """Return why a stop is not open, in whichever way mappers have said it."""
    railway = tags.get("railway", "")
    for key in _STAGE_KEYS:
        # As in railway=construction, railway=disused_station or station=abandoned.
        if stage := _LIFE_STAGES.get(tags.get(key, "").removeprefix("under_").split("_")[0]):
            return stage
    for word, stage in _LIFE_STAGES.items():
        flag, prefixed = tags.get(word), tags.get(f"{word}:railway")
        # A halt with disused:railway=station was once a station, and is still a halt.
        if flag == "yes" or (
            railway in (flag, prefixed) if railway else prefixed or flag in STOP_VALUES
        ):
            return stage
    former = railway.startswith("historic") or (not railway and tags.get("historic:railway"))
    return "disused" if former else None


def served_by(kinds: tuple[str, ...]) -> set[str]:
    """Return the results of `stop_kinds` that belong with the chosen kinds of track."""
    # A ferry terminal is no station, even where a train ferry is asked for.
    wanted = set(kinds) - {"ferry"}
    if wanted & set(TRAIN_KINDS):
        wanted.add("train")
    if wanted != {"tram"}:
        wanted.add("station")
    return wanted
