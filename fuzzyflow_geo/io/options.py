"""The options of ``read_network`` in one form, whether they were typed or passed as objects."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Mapping, Set
from dataclasses import fields
from numbers import Real
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.traffic.service_days import parse_day
from fuzzyflow_geo.network.track.proximity import check_reach

Options = Mapping[str, Any]
Group = TypeVar("Group")

_ANSWERS = {"yes": True, "true": True, "1": True, "no": False, "false": False, "0": False}


def in_one_form(given: Options) -> dict[str, Any]:
    """Convert and check each option that was given."""
    return {
        name: _FORMS[name](value, f"--{name.replace('_', '-')}")
        if name in _FORMS and value is not None
        else value
        for name, value in given.items()
    }


def filled(group: type[Group], options: Options, **others: Any) -> Group:
    """A dataclass whose fields take the options of the same name, unless `others` has them."""
    names = {field.name for field in fields(group)}  # type: ignore[arg-type]
    return group(**{name: options[name] for name in names & options.keys()} | others)


def several(value: Any) -> Any:
    """Any collection of values as a list. Anything else stays as it is."""
    if isinstance(value, Set):
        return sorted(value, key=str)
    if isinstance(value, np.ndarray) and value.ndim:
        return value.tolist()
    return list(value) if isinstance(value, Iterator | pd.Index) else value


def _list(value: Any, _flag: str) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [value]


def _text(value: Any, flag: str) -> str:
    """A layer called 2024, or code page 1251, is text too."""
    if isinstance(value, bool) or not isinstance(value, str | Real):
        raise InputError(f"{flag} is a {type(value).__name__}; give text.")
    return value if isinstance(value, str) else f"{value:.15g}"


def _words(value: Any, flag: str) -> tuple[str, ...]:
    text = ",".join(_text(item, flag) for item in _list(value, flag))
    return tuple(word.strip().lower() for word in text.split(",") if word.strip())


def _number(value: Any) -> Any:
    try:
        return float(value) if isinstance(value, str) else value
    except ValueError:
        return value


def _metres(value: Any, flag: str) -> float:
    check_reach(metres := _number(value), flag)
    return float(metres)


def _column_or_count(value: Any, flag: str) -> str | int:
    count = _number(value)
    if isinstance(count, str):
        return count
    if not (isinstance(count, Real) and float(count) >= 1 and float(count).is_integer()):
        raise InputError(f"{flag} is {value!r}; give a column, or a whole number from 1.")
    return int(float(count))


def _yes_or_no(value: Any, flag: str) -> bool:
    answer = _ANSWERS.get(str(value).strip().lower())
    if answer is None:
        raise InputError(f"{flag} is {value!r}; give yes or no.")
    return answer


def _one_of(*choices: str) -> Callable[[Any, str], str]:
    def check(value: Any, flag: str) -> str:
        if not isinstance(value, str) or value not in choices:
            raise InputError(f"{flag} is {value!r}; give {' or '.join(choices)}.")
        return value

    return check


def _date(value: Any, flag: str) -> int:
    try:
        return parse_day(re.sub(r"[T ]\d\d:.*", "", str(value).strip()))
    except ValueError:
        raise InputError(
            f"{flag} is {value!r}; give year, month and day, such as 2025-09-16."
        ) from None


def _file(value: Any, flag: str) -> Any:
    if not isinstance(value, str | os.PathLike):
        raise InputError(
            f"{flag[2:]} is a {type(value).__name__}. Save it, and give the file's path."
        )
    return value


def _table(value: Any, flag: str) -> Any:
    return value if isinstance(value, pd.DataFrame) else _file(value, flag)


# An option that is not here is passed on as it was given.
_FORMS: dict[str, Callable[[Any, str], Any]] = {
    **dict.fromkeys(("source", "stations", "traffic"), _list),
    **dict.fromkeys(("layer", "station_layer", "name_field", "id_field", "direction"), _text),
    **dict.fromkeys(("where", "encoding", "unit", "place"), _text),
    **dict.fromkeys(("snap", "station_radius"), _metres),
    **dict.fromkeys(("railway", "gauge", "service"), _words),
    **dict.fromkeys(("electrified", "refresh"), _yes_or_no),
    "tracks": _column_or_count,
    "drawn": _one_of("tracks", "routes"),
    "date": _date,
    "table": _table,
    "profile": _file,
}
