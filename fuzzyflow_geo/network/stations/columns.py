"""Telling which columns of a station layer hold names, codes and throughputs."""

from __future__ import annotations

import re

import geopandas as gpd
import numpy as np
import pandas as pd

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.fuzzy.text import Notation
from fuzzyflow_geo.network.columns import SEPARATOR, as_text, beside, column_key, find_column
from fuzzyflow_geo.network.layer import Layer
from fuzzyflow_geo.network.values.fuzzy_columns import FuzzyInput, ValueTable
from fuzzyflow_geo.network.values.heading_warnings import read_own_column
from fuzzyflow_geo.network.values.headings import heading_words
from fuzzyflow_geo.phrases import counted, listed

THROUGHPUT_COLUMNS = ["throughput", "thr_left", "thr_right"]
STANDARD_COLUMNS = ["name", "other_names", "codes", *THROUGHPUT_COLUMNS]
_NAME_COLUMNS = (
    *("name", "station_name", "stationname", "stn_name", "stnname", "stop_name", "station"),
    *("nom", "nom_gare", "libelle", "libellé", "gare", "naam", "nazwa", "nombre", "nome", "namn"),
    *("bahnhof", "bezeichnung", "название", "наименование", "станция", "駅名", "名称", "站名"),
    *("name_en", "label"),
)
# Such as STOPNAME, StationNm and NOM_ARRET, once the separators are gone.
_PLACE = (
    r"(rail(way)?)?(stop|station|stn|sta|stat|halt|node|place|site|location|common|bahnhof|bf"
    r"|haltestellen?|halte|betriebsstellen?|gare|arret|estacion|stazione|stacji)s?"
)
_NAME = r"(name?|nm|naam|namn|navn|nom|nome|nombre|nazwa|libelle|label)"
_NAME_KIN = re.compile(f"{_PLACE}{_NAME}|{_NAME}(of|de|dela)?{_PLACE}|haltestelle|betriebsstelle")
_OTHER_NAME = re.compile(
    r"name_[a-z]{2,3}(_[a-z]+)?|(alt|official|short|int|uic|loc)_name(_[a-z]{2,3})?"
    r"|official_n|other_names"
)
_CODE = re.compile(
    r"codes?|id|ref(_[a-z]+)?|(station|stn|stop)_?(code|id)|railway_ref|код"
    r"|(code_)?(esr|uic|crs|ibnr|eva|iata|ds100|tiploc|stanox|nlc)(_(code|ref|user))?"
)


def standard_stations(
    layer: Layer, *, name_field: str | None, throughput: FuzzyInput | None, notation: Notation
) -> Layer:
    """Give a layer the columns that every station has, ahead of its own.

    They are ``name``, ``other_names``, ``codes``, and ``throughput`` with its two spreads.
    """
    own = pd.DataFrame(layer.frame.drop(columns=layer.frame.geometry.name))
    if len(own):
        layer, name_column = _name_column(layer, own, name_field)
    else:
        own, name_column = own.assign(name=""), "name"
    keys = {str(column): column_key(column) for column in own.columns if column != name_column}
    code_columns = [column for column, key in keys.items() if _CODE.fullmatch(key)]
    if "fclass" in keys.values():
        # Geofabrik's "code" is the kind of stop, not the station's own.
        code_columns = [column for column in code_columns if keys[column] != "code"]
    saved = set(STANDARD_COLUMNS) <= set(own.columns)
    values = ValueTable(own, layer.source, layer.locate, notation)
    layer, limit = read_own_column(layer, values, "throughput", throughput, saved=saved)
    low, mode, high = limit.bounds

    name_columns = [column for column, key in keys.items() if _OTHER_NAME.fullmatch(key)]
    name = as_text(own[name_column]).to_numpy()
    if own[name_column].map(pd.api.types.is_list_like).any():
        # The first of a list of names is the station's own.
        name_columns.append(name_column)
        name = np.array([text.split(SEPARATOR)[0] for text in name], dtype=object)
    other_names = _joined(own, name_columns)
    codes = _joined(own, code_columns)
    for fallback in (other_names, codes):
        name = np.array(
            [text or spare.split(SEPARATOR)[0] for text, spare in zip(name, fallback, strict=True)],
            dtype=object,
        )
    cells = name, other_names, codes, mode, mode - low, high - mode
    ours = pd.DataFrame(dict(zip(STANDARD_COLUMNS, cells, strict=True)), index=own.index)
    consumed = [name_column, *limit.columns, *({"other_names", "codes"} & set(own.columns))]
    table = beside(ours, own.drop(columns=consumed))
    frame = gpd.GeoDataFrame(table, geometry=layer.frame.geometry.to_numpy(), crs=layer.frame.crs)
    layer = Layer(frame, layer.source, layer.notes, layer.item, layer.credit)
    unnamed = name == ""
    if unnamed.any():
        left_out = f"{counted(int(unnamed.sum()), 'station')} with no name or code"
        layer = layer.noting(f"left out {left_out} ({layer.item} {listed(own.index[unnamed], 3)}).")
    return layer.keep(~unnamed)


def _name_column(layer: Layer, own: pd.DataFrame, name_field: str | None) -> tuple[Layer, str]:
    chosen = find_column(own.columns, name_field) if name_field else None
    if chosen:
        return layer, chosen
    kin = [str(name) for name in own if _NAME_KIN.fullmatch(heading_words(name).replace(" ", ""))]
    for name in (*_NAME_COLUMNS, *kin):
        usual = find_column(own.columns, name)
        if usual and (as_text(own[usual]) != "").any():
            if name_field:
                note = f"has no column {name_field!r}, so station names come from {usual!r}."
                layer = layer.noting(note, warning=True)
            return layer, usual
    samples = {
        str(column): text[text != ""].iloc[0]
        for column in own.columns
        if (text := as_text(own[column])).map(lambda cell: any(map(str.isalpha, cell))).any()
    }
    if len(samples) == 1 and not name_field:
        (only,) = samples
        return layer.noting(f"station names come from {only!r}, its only text column."), only
    fault = (
        f"has no column {name_field!r}" if name_field else "has no column that plainly holds names"
    )
    candidates = [f"{column} (such as {sample[:30]!r})" for column, sample in samples.items()]
    raise InputError(
        f"{layer.source} {fault}. Choose the stations' names with --name-field, from: "
        f"{listed(candidates or own.columns, most=20) or 'no columns at all, so add one'}."
    )


def _joined(own: pd.DataFrame, columns: list[str]) -> list[str]:
    """Each row's distinct, filled cells as one text."""
    cells = zip(*(as_text(own[column]) for column in columns), strict=True)
    return [SEPARATOR.join(dict.fromkeys(filter(None, row))) for row in cells] or [""] * len(own)
