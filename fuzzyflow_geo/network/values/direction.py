"""Which way each line may be travelled."""

from __future__ import annotations

import numpy as np
import pandas as pd

from fuzzyflow_geo.arrays import Bools
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.columns import as_text, column_key, find_column
from fuzzyflow_geo.network.layer import Layer
from fuzzyflow_geo.network.values.headings import has_word, heading_words

IGNORE = "none"
_LIKE_A_DIRECTION = r"dir|direction|directed|one ?way|fahrtrichtung|sens|sentido|kierunek"
# In order of 2 * backward + forward.
DIRECTION_NAMES = ("closed", "forward", "backward", "both")
_SPELLINGS = (
    ("closed",),
    (
        "forward",
        "forwards",
        "ft",
        "f",
        "yes",
        "y",
        "true",
        "1",
        "oneway",
        "one-way",
        "one way",
        "->",
        "→",
    ),
    ("backward", "backwards", "reverse", "tf", "-1", "<-", "←"),
    ("both", "", "b", "no", "n", "false", "0", "2", "two-way", "two way", "twoway", "<->", "↔"),
)
_CODE = {text: code for code, texts in enumerate(_SPELLINGS) for text in texts} | {
    "bidirectional": 3,
    "reversible": 3,
    "alternating": 3,
}


def read_direction(layer: Layer, choice: str | None) -> tuple[Layer, Bools, Bools, str | None]:
    """The layer with any notes, where each line is open forward and backward, and the column."""
    both = np.ones(len(layer.frame), dtype=bool)
    if choice is None:
        usual = ("direction",) if layer.from_osm else ("direction", "oneway", "one_way", "directed")
        column = None if layer.node_ids is not None else find_column(layer.frame.columns, *usual)
    elif choice.casefold() == IGNORE:
        column = None
    elif (column := find_column(layer.frame.columns, choice)) is None:
        raise InputError(
            f"{layer.source} has no column {choice!r} for --direction. Name a column that holds "
            "forward, backward or both, or leave the option out."
        )
    if column is None:
        if choice is None and not layer.from_osm:
            layer = _noting_unread(layer)
        return layer, both, both, None

    cell, texts = pd.factorize(as_text(layer.frame[column]))
    codes = np.array([_CODE.get(text.casefold(), -1) for text in texts])
    if (codes < 0).any():
        position = int(np.argmax(codes[cell] < 0))
        strange = texts[cell[position]]
        if choice is None and (codes[texts != ""] < 0).all():
            note = f"{column} holds values such as {strange!r}, not directions; lines are two-way."
            return layer.noting(note, warning=True), both, both, None
        raise InputError(
            f"{layer.locate(position)}: {column} {strange!r} is not a direction. Write forward, "
            f"backward, both or closed, or make every line two-way with --direction {IGNORE}."
        )
    code = codes[cell]
    # In GMNS a link runs from its first node to its second, and -1 says it is drawn the other way.
    if column_key(column) == "directed" and (flag := find_column(layer.frame.columns, "dir_flag")):
        code[(code == 1) & (as_text(layer.frame[flag]) == "-1").to_numpy()] = 2
    return layer, code % 2 == 1, code >= 2, column


def _noting_unread(layer: Layer) -> Layer:
    """Point out a column whose name and values would both do for directions."""
    for name in layer.frame.columns:
        if has_word(heading_words(name), _LIKE_A_DIRECTION):
            codes = {_CODE.get(text.casefold()) for text in as_text(layer.frame[name]).unique()}
            if None not in codes and codes != {3}:
                text = f'lines are two-way. If {name} says otherwise, give --direction "{name}".'
                return layer.noting(text, warning=True)
    return layer


def direction_names(forward: Bools, backward: Bools) -> np.ndarray:
    return np.asarray(np.array(DIRECTION_NAMES, dtype=object)[2 * backward + forward])
