"""What the page may ask. Stations and corridors are numbers, so a request has no name in it."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import Any

from fuzzyflow_geo.analysis.moves.journey import ANYWHERE, REVERSALS
from fuzzyflow_geo.analysis.scenarios.scenario import MOST_CHANGES
from fuzzyflow_geo.errors import InputError

QUESTIONS = ("corridors", "maxflow", "mincost", "closures", "upgrades")
CHANGES = ("close", "track", "capacity", "link")
LONGEST_VALUE = 100
_VALUES = ("demand", "add", "target", "max_detour")


@dataclass(frozen=True)
class Change:
    """A link has two ``stations``; any other change has ``corridors``, or one station to close."""

    kind: str
    corridors: tuple[int, ...] = ()
    stations: tuple[int, ...] = ()
    capacity: str = ""
    cost: str = ""


@dataclass(frozen=True)
class Request:
    """The values are as they were typed, and blank where they were not."""

    question: str = "corridors"
    ends: tuple[int, ...] = ()
    demand: str = ""
    add: str = ""
    target: str = ""
    max_detour: str = ""
    reversals: str = ANYWHERE
    changes: tuple[Change, ...] = ()


@dataclass(frozen=True)
class RequestReader:
    """Checks JSON against a network with this many stations and corridors."""

    stations: int
    corridors: int

    def __call__(self, document: Any) -> Request:
        given = _entries(document, Request)
        changes = _items(given.get("changes", []), "changes")
        values = {key: _value(given.get(key, "")) for key in _VALUES}
        request = Request(
            question=_choice(given.get("question"), QUESTIONS, "question"),
            ends=_numbers(given.get("ends", []), self.stations, "stations"),
            reversals=_choice(given.get("reversals", ANYWHERE), REVERSALS, "reversals"),
            changes=tuple(map(self._change, changes)),
            **values,
        )
        if len(request.ends) != (0 if request.question == "corridors" else 2):
            raise _malformed("stations")
        if sum(len(change.corridors) or 1 for change in request.changes) > MOST_CHANGES:
            raise InputError(f"A scenario takes at most {MOST_CHANGES:,} changes. Remove some.")
        return request

    def _change(self, document: Any) -> Change:
        given = _entries(document, Change)
        change = Change(
            _choice(given.get("kind"), CHANGES, "changes"),
            _numbers(given.get("corridors", []), self.corridors, "corridors"),
            _numbers(given.get("stations", []), self.stations, "stations"),
            *(_value(given.get(key, "")) for key in ("capacity", "cost")),
        )
        stations = 0 if change.corridors else {"link": 2, "close": 1}.get(change.kind)
        if len(change.stations) != stations or (change.kind == "link" and change.corridors):
            raise _malformed("changes")
        return change


def _entries(document: Any, kind: type) -> dict[str, Any]:
    if not isinstance(document, dict) or not set(document) <= {key.name for key in fields(kind)}:
        raise _malformed("keys")
    return document


def _items(given: Any, what: str) -> list[Any]:
    if not isinstance(given, list):
        raise _malformed(what)
    return given


def _numbers(given: Any, count: int, what: str) -> tuple[int, ...]:
    if not all(type(item) is int and 0 <= item < count for item in _items(given, what)):
        raise _malformed(what)
    return tuple(given)


def _choice(given: Any, choices: tuple[str, ...], what: str) -> str:
    if given not in choices:
        raise _malformed(what)
    return str(given)


def _value(given: Any) -> str:
    if not isinstance(given, str):
        raise _malformed("values")
    text = " ".join(given.split())
    if len(text) > LONGEST_VALUE or not text.isprintable():
        raise InputError("That value cannot be read. Write it like 45, 45+-8 or 37..45..53.")
    return text


def _malformed(what: str) -> InputError:
    return InputError(f"The server cannot read this request's {what}. Reload the page.")
