"""Finding the two columns of a table that name stations."""

from __future__ import annotations

import re

import pandas as pd

from fuzzyflow_geo.network.columns import find_column
from fuzzyflow_geo.network.values.headings import heading_words

FROM_COLUMNS = ("from", "from_station", "origin", "start", "station_a")
TO_COLUMNS = ("to", "to_station", "destination", "end", "station_b")
# Names that help to find a header row, and that no station's code is likely to equal.
PAIR_COLUMNS = (*FROM_COLUMNS, *TO_COLUMNS, "von", "nach", "naar", "origine", "origen", "откуда")
# The patterns here match a heading's words, as `heading_words` spells them, less those of `_PLACE`.
_FROM = (
    r"from|orig|origi?[en]+s?|start|begin|source|departure|von|anfangs?|abgangs?|quelle|de|depart"
    r"|desde|da|van|od|poczatkowa|fran|fra|откуда|от|начальная|отправления|起点|始点"
)
_TO = (
    r"to|dest|destin\w+|end|finish|target|arrival|nach|bis|ziel|ende|a|vers|arrivee|hasta|naar|tot"
    r"|do|koncowa|till?|куда|до|конечная|назначения|终点|終点"
)
_PLACE = re.compile(
    r"stations?|bahnhof|\b(stn|stop|place|point|location|name|code|bf|betriebsstelle|gare( de?)?"
    r"|estacion( de)?|stazione|stacja|станция)\b"
)


def usual_pair_columns(frame: pd.DataFrame) -> tuple[str, str] | None:
    """The two columns, under our own names."""
    start, end = find_column(frame.columns, *FROM_COLUMNS), find_column(frame.columns, *TO_COLUMNS)
    return (start, end) if start and end else None


def pair_columns(frame: pd.DataFrame) -> tuple[str, str] | None:
    """The two columns, under our own names or as one plain pair in other words."""
    if usual := usual_pair_columns(frame):
        return usual
    starts, ends = ([name for name in frame if end_named(name) == end] for end in ("from", "to"))
    return (str(starts[0]), str(ends[0])) if len(starts) == len(ends) == 1 else None


def end_named(heading: object) -> str | None:
    """Whether a heading means "from" or "to"."""
    words = _PLACE.sub("", heading_words(heading)).strip()
    return "from" if re.fullmatch(_FROM, words) else "to" if re.fullmatch(_TO, words) else None
