"""What the lines' own columns say about tracks: how many, and which are not running lines."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Bools, Floats
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.columns import as_text, column_key, find_column
from fuzzyflow_geo.network.layer import Layer
from fuzzyflow_geo.network.stations.spelling import unaccented
from fuzzyflow_geo.network.values.section_values import Values
from fuzzyflow_geo.phrases import counted, listed

IGNORE = "none"
MOST_TRACKS = 40
# "track" is left out on purpose: it is usually a track's number, not a count.
_COUNT_COLUMNS = (
    *("tracks", "num_tracks", "numtracks", "n_tracks", "ntracks", "no_tracks", "no_of_tracks"),
    *("nr_tracks", "track_count", "trackcount", "tracks_count", "number_of_tracks"),
    *("numberoftracks", "gleisanzahl", "anzahl_gleise", "gleise", "gleiszahl", "gleisigkeit"),
    *("nb_voies", "nb_voie", "nombre_de_voies", "nombre_voies", "aantal_sporen", "num_vias"),
    *("numero_vias", "n_vias", "binari", "numero_binari", "liczba_torow", "liczba_torów"),
    *("pocet_koleji", "antal_spar", "antal_spår", "путей", "число_путей", "количество_путей"),
)
_LIKE_A_COUNT = re.compile(r"track|trk|gleis|voie|spoor|spor|binari|vias?\b|torow|kolej|пут|線")
_LIKE_A_VALUE = re.compile(r"cost|price|capac|gauge|class|speed|type")
_WORDS = (
    (0, r"lifted|removed|dismantled|abgebaut|deposee"),
    (1, r"single|one(track)?$|ein(gleis|spur)|.*unique|.*unica|enkel|semplice|jedno|одно|単線"),
    (4, r"quad|four|vier|cztero|четырех|複々線|複複線"),
    (3, r"triple|three|drei|drie|трех"),
    (2, r".*double|two|dual|zwei|dopp|.*doble|.*dupla|dubbel|dobbelt|dwu|dvou|двух|複線"),
)
_BLANK = re.compile(r"(unknown|unbekannt|inconnu|na|nan|null|none|\W*)")
_NUMBER = re.compile(r"\d+(?:[.,]0+)?(?![.,]?\d)")
_NO = ("", "0", "n", "no", "false")
_SERVICE = ("siding", "yard", "spur", "crossover")


class TrackColumns(NamedTuple):
    """Each line's own count and its route's passenger lines, NaN where not stated.

    The first may be the whole route's too, repeated on each of its tracks.
    """

    stated: Floats
    route_total: Floats


def read_track_columns(
    layer: Layer, values: Values, choice: str | int | None, *, saved: bool
) -> tuple[Layer, Values, TrackColumns]:
    """The layer with any notes, the lines' values, and their counts. ``choice`` is ``--tracks``."""
    frame = layer.frame
    noted, stated = _stated_counts(layer, choice)
    if saved and choice is None:
        # What the columns meant was settled, and said, when the network was first built.
        stated = np.where(stated == 0, np.nan, stated)
    else:
        layer = noted
    # In DB's network, directions 1 and 2 are the two tracks of a route, drawn apart.
    side = _cells(frame, "richtung", _count)
    paired = ((side == 1) | (side == 2)) & (stated > 0)
    certain = np.where(paired, 1, stated if paired.any() else np.nan)
    total = _cells(frame, "passenger_lines", _count)
    total[(total == 0) | (choice is not None)] = np.nan
    service = _service(frame)
    values = replace(values.closing(stated == 0), tracks=certain, service=service, paired=paired)
    return layer, values, TrackColumns(stated, total)


def _service(frame: pd.DataFrame) -> Bools:
    """Sidings and yards, as OpenStreetMap, North America's NARN and MassGIS mark them."""
    service = _cells(frame, "service", lambda text: text.casefold().startswith(_SERVICE)) == 1
    if find_column(frame.columns, "fraarcid"):
        service |= _cells(frame, "net", lambda text: text.upper() in ("S", "Y")) == 1
    for name in ("yard", "spur"):
        named = _cells(frame, name, lambda text: text.casefold() not in _NO) == 1
        if named.any():
            # A main track keeps its number through a yard.
            service |= named & ~(_cells(frame, "track", _count) > 0)
    return np.asarray(service)


def _stated_counts(layer: Layer, choice: str | int | None) -> tuple[Layer, Floats]:
    frame = layer.frame
    unknown = np.full(len(frame), np.nan)
    text = "" if choice is None else str(choice).strip()
    column = find_column(frame.columns, *([text] if text else _COUNT_COLUMNS))
    if not text and column is None and find_column(frame.columns, "from_node_id"):
        # GMNS calls tracks lanes.
        column = find_column(frame.columns, "lanes")
    if text and column is None:
        if text.casefold() == IGNORE:
            return layer, unknown
        if not (_NUMBER.fullmatch(text) and 1 <= _count(text) <= MOST_TRACKS):
            raise InputError(
                f"{layer.source} has no column {text!r} for --tracks. Give a whole number from 1 "
                f"to {MOST_TRACKS} for every line, or one of: {listed(_own_columns(frame), 40)}."
            )
        return layer, np.full(len(frame), _count(text))
    if column is None:
        return _pointing_out(layer), unknown

    codes, texts = pd.factorize(as_text(frame[column]))
    counts = np.array([_count(cell) for cell in texts])
    blank = np.array([bool(_BLANK.fullmatch(unaccented(cell))) for cell in texts])
    strange = (np.isnan(counts) & ~blank)[codes]
    if strange.any():
        position = int(np.argmax(strange))
        example = f"{column} {texts[codes[position]]!r}"
        if text:
            raise InputError(
                f"{layer.locate(position)}: {example} is not a number of tracks. Write a whole "
                f"number up to {MOST_TRACKS}, single or double, or leave it blank."
            )
        layer = layer.noting(
            f"{example} ({layer.item} {frame.index[position]}) is not a number of tracks, so "
            f"{counted(int(strange.sum()), 'line')} like it count as stating none.",
            warning=True,
        )
    if not np.isnan(counts).all():
        layer = layer.noting(f"track counts come from {column}.")
    if lifted := int((counts[codes] == 0).sum()):
        layer = layer.noting(
            f"{column} gives {counted(lifted, 'line')} no track, so no train runs there. "
            f"If 0 means unknown, clear those cells or give --tracks {IGNORE}.",
            warning=True,
        )
    return layer, counts[codes]


def _pointing_out(layer: Layer) -> Layer:
    """Name a column that is not known as a track count, but is named and filled like one."""
    for column in _own_columns(layer.frame):
        key = column_key(column)
        named_so = _LIKE_A_COUNT.search(key) and not _LIKE_A_VALUE.search(key)
        if not named_so and pd.api.types.is_numeric_dtype(layer.frame[column]):
            continue
        texts = [cell for cell in pd.unique(as_text(layer.frame[column].iloc[:2000])) if cell]
        if not 0 < len(texts) <= 12 or key.startswith("railway_"):
            continue
        counts = np.array([_count(cell) for cell in texts])
        in_words = not any(character.isdigit() for cell in texts for character in cell)
        readable = np.mean(counts <= 8) >= 0.6
        if readable and (named_so or (in_words and {1, 2} <= set(counts))):
            layer = layer.noting(
                f"{column} looks like a number of tracks ({listed(texts, 3)}), and is not used. "
                f"If it is one, give --tracks {column}.",
                warning=True,
            )
    return layer


def _own_columns(frame: pd.DataFrame) -> list[str]:
    return [str(name) for name in frame.columns if frame[name].dtype.name != "geometry"]


def _cells(frame: pd.DataFrame, name: str, read: Callable[[str], float]) -> Floats:
    if (column := find_column(frame.columns, name)) is None:
        return np.full(len(frame), np.nan)
    codes, texts = pd.factorize(as_text(frame[column]))
    return np.asarray(np.array([read(text) for text in texts], dtype=float)[codes])


def _count(text: str) -> float:
    """The fewest tracks that a cell names, as a list is of the parts of one line; or NaN."""
    if _NUMBER.fullmatch(text):
        parts = [text]
    else:
        parts = [part.strip(" '\"") for part in re.split(r"[;,|/]", text.strip("[]() "))]
    counts = [count for count in map(_one_count, parts) if count <= MOST_TRACKS]
    return min(counts, default=math.nan)


def _one_count(text: str) -> float:
    if number := _NUMBER.match(text):
        return float(number[0].replace(",", "."))
    word = unaccented(text)
    return next((count for count, pattern in _WORDS if re.match(pattern, word)), math.nan)
