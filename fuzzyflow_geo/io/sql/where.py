"""SQL WHERE conditions on a layer's decoded attributes, evaluated by SQLite."""

import re
import sqlite3
from contextlib import closing
from typing import Any

import numpy as np
import pandas as pd

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.sql.tokens import (
    KEYWORDS,
    NUMBER,
    ORDERINGS,
    TEXT_FUNCTIONS,
    TOKEN,
    comparisons,
    text_calls,
)
from fuzzyflow_geo.network.columns import find_column
from fuzzyflow_geo.network.layer import Layer
from fuzzyflow_geo.phrases import counted, listed

_FUNCTIONS = TEXT_FUNCTIONS | {
    "like", "glob", "abs", "round", "min", "max", "coalesce", "ifnull", "nullif", "as_number",
}  # fmt: skip
_MAX_CONDITION_LENGTH = 1_000_000
_MAX_VALUE_BYTES = 1_000_000


def apply_where(layer: Layer, sql: str) -> Layer:
    """Keep the features for which an SQL condition is true.

    A text column that is compared with a number is read as numbers.
    """
    condition = _Condition(layer, sql)
    verdicts = condition.evaluate()
    kept = verdicts == 1
    if not kept.any():
        raise InputError(
            f"{layer.source}: --where {sql!r} keeps none of its "
            f"{counted(len(kept), layer.item)}. {condition.describe_values()}"
        )
    result = layer.keep(kept).noting(
        f"--where {sql!r} kept {int(kept.sum()):,} and left out "
        f"{counted(int((~kept).sum()), layer.item)}."
    )
    for name, values in condition.not_numbers.items():
        result = result.noting(
            f"--where compares {name} as a number, so {counted(len(values), 'value')} such as "
            f"{listed([repr(value) for value in values.unique()], 3)} counted as blank.",
            warning=True,
        )
    if condition.negates and (unknown := int(np.isnan(verdicts).sum())):
        result = result.noting(
            f"--where left out {counted(unknown, layer.item)} only because a value is blank. "
            "To keep them, add OR column IS NULL.",
            warning=True,
        )
    return result


class _Condition:
    """A condition rewritten over a scratch table that holds only the columns it mentions."""

    def __init__(self, layer: Layer, sql: str) -> None:
        self.layer, self.sql = layer, sql
        frame = layer.frame
        self.columns = {str(name): frame[name] for name in frame if name != frame.geometry.name}
        if find_column(self.columns, "fid") is None:
            self.columns["fid"] = frame.index.to_flat_index().to_series()
        self.slots: dict[tuple[str, bool], str] = {}
        self.not_numbers: dict[str, pd.Series] = {}
        if len(sql) > _MAX_CONDITION_LENGTH:
            raise self._error("is too long")
        tokens = TOKEN.findall(re.sub(r"(?i)^\s*where\b", "", sql).rstrip("; \t\r\n"))
        words = [token.upper() for token in tokens]
        depths = np.cumsum([(token == "(") - (token == ")") for token in tokens])
        if not tokens or {"SELECT", "VALUES", "CASE", ";", "--", "/*"} & set(words):
            raise self._error("is not one plain condition")
        if depths.min() < 0 or depths[-1] or {"'", '"'} & set(tokens):
            raise self._error("has an unmatched bracket or quote")
        self.negates = bool(re.search(r"!=|<>|(?<!IS )\bNOT\b", " ".join(words)))
        self.text = " ".join(word for test in comparisons(tokens) for word in self._rewrite(test))

    def _error(self, problem: str) -> InputError:
        return InputError(
            f"{self.layer.source}: --where {self.sql[:200]!r} {problem}. Text goes in single "
            f"quotes, as in usage = 'main'. The columns are {listed(self.columns, 60)}."
        )

    def _column(self, token: str, following: str) -> str | None:
        if token[0] in '"`[' and len(token) > 1:
            name = token[1:-1].replace('""', '"')
            if (found := find_column(self.columns, name)) is None:
                raise self._error(f"names no column: {name}")
            return found
        is_word = re.match(r"\w", token) and not re.fullmatch(NUMBER, token)
        if not is_word or following == "(" or token.upper() in KEYWORDS:
            return None
        found = find_column(self.columns, token)
        if found is None and ":" in token:
            raise self._error(f"names no column: {token}")
        return found

    def _rewrite(self, tokens: list[str]) -> list[str]:
        """Rewrite one comparison. SQLite would rank any text above any number."""
        before, after = ["", *tokens], [*tokens[1:], ""]
        names = [
            None if before[i].upper() in ("AS", "COLLATE") else self._column(token, after[i])
            for i, token in enumerate(tokens)
        ]
        calls = text_calls(tokens)
        inner = {i for first, last in calls for i in range(first, last + 1)}
        outer = [i for i in range(len(tokens)) if i not in inner]
        numeric = self._is_numeric(
            [tokens[i] for i in outer],
            [name for i in outer if (name := names[i])],
            counts=any(tokens[first].lower() in ("length", "instr") for first, _ in calls),
        )
        rewritten = []
        for i, (token, name) in enumerate(zip(tokens, names, strict=True)):
            as_number = numeric and i not in inner
            if name is not None:
                key = (name, as_number or self._holds_numbers(name))
                token = self.slots.setdefault(key, f"_column_{len(self.slots)}")
            elif as_number and token[0] == "'":
                token = token[1:-1] or "NULL"
            rewritten.append("LIKE" if token.upper() == "ILIKE" else token)
        for first, last in calls if numeric else ():
            rewritten[first] = f"as_number({rewritten[first]}"
            rewritten[last] += ")"
        return rewritten

    def _is_numeric(self, tokens: list[str], names: list[str], *, counts: bool) -> bool:
        words = {token.upper() for token in tokens}
        strings = [token[1:-1] for token in tokens if token[0] == "'"]
        orders = bool(words & ORDERINGS)
        has_number = counts or any(re.fullmatch(NUMBER, token) for token in tokens)
        has_text = bool(words & {"LIKE", "ILIKE", "GLOB", "||"}) or not all(
            re.fullmatch(f"-?{NUMBER}", text) or (not text and has_number and orders)
            for text in strings
        )
        has_number = has_number or any(map(self._holds_numbers, names))
        if has_text and has_number and orders:
            raise self._error("ranks text against numbers")
        if has_text or has_number:
            return not has_text
        return orders and all(_numbers(self.columns[name]).notna().any() for name in names)

    def _holds_numbers(self, name: str) -> bool:
        column = self.columns[name]
        kind = pd.api.types.infer_dtype(column, skipna=True)
        return kind in ("integer", "floating", "mixed-integer-float", "boolean")

    def _values(self, name: str, numeric: bool) -> list[Any]:
        column = self.columns[name]
        values = _numbers(column) if numeric else column.astype(str)
        missing = (values.isna() | column.isna()).to_numpy()
        if numeric and missing.any():
            lost = column[missing].dropna().astype(str)
            if len(lost := lost[lost.str.strip() != ""]):
                self.not_numbers[name] = lost
        return list(np.where(missing, None, values.to_numpy(dtype=object)))

    def evaluate(self) -> np.ndarray[Any, np.dtype[np.float64]]:
        """Return 1, 0 or NaN (unknown) for each feature.

        With no subqueries and no costly functions, the work is one bounded step a row.
        """
        count = len(self.layer.frame)
        fields = [f"{slot} {'NUMERIC' if key[1] else 'TEXT'}" for key, slot in self.slots.items()]
        rows = zip(range(count), *(self._values(*key) for key in self.slots), strict=True)
        with closing(sqlite3.connect(":memory:")) as database:
            try:
                fields.insert(0, "_position INTEGER PRIMARY KEY")
                database.execute(f"CREATE TABLE features ({', '.join(fields)})")
                marks = ", ".join("?" * len(fields))
                database.executemany(f"INSERT INTO features VALUES ({marks})", rows)
                # SQLite's own change the case of ASCII letters only.
                database.create_function("lower", 1, lambda v: v and str(v).lower())
                database.create_function("upper", 1, lambda v: v and str(v).upper())
                database.create_function("as_number", 1, _as_number)
                database.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, _MAX_VALUE_BYTES)
                database.set_authorizer(_authorise)
                query = f"SELECT NOT NOT ({self.text}) FROM features ORDER BY _position"
                verdicts = database.execute(query).fetchall()
            except (sqlite3.Error, ValueError, OverflowError) as error:
                cause = str(error)
                for (name, _), slot in reversed(self.slots.items()):
                    cause = cause.replace(slot, name)
                raise self._error(f"cannot be applied ({cause})") from None
        if len(verdicts) != count:
            raise self._error("is not a condition on each feature")
        return np.array(verdicts, dtype=np.float64).ravel()

    def describe_values(self) -> str:
        """Show the commonest values of the columns mentioned, to help correct the condition."""
        sentences = []
        for name in dict.fromkeys(name for name, _ in self.slots):
            values = self.columns[name].dropna().astype(str).value_counts().index
            sentences.append(f"{name} holds {listed(values, 8) or 'only blanks'}.")
        return " ".join([*sentences, "Letter case counts in text."])


def _as_number(value: object) -> float | None:
    text = str(value).strip()
    return float(text) if re.fullmatch(f"-?{NUMBER}", text) else None


def _numbers(column: pd.Series) -> pd.Series:
    if pd.api.types.infer_dtype(column, skipna=True) == "boolean":
        return column.astype("Float64")
    if pd.api.types.is_numeric_dtype(column):
        return column
    return pd.to_numeric(column.astype(str).str.strip(), errors="coerce")


def _authorise(action: int, _table: str | None, name: str | None, *_: str | None) -> int:
    allowed = action in (sqlite3.SQLITE_SELECT, sqlite3.SQLITE_READ) or (
        action == sqlite3.SQLITE_FUNCTION and name in _FUNCTIONS
    )
    return sqlite3.SQLITE_OK if allowed else sqlite3.SQLITE_DENY
