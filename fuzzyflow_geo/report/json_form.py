"""Numbers, fuzzy values and tables as the JSON that ``--json`` prints."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import pandas as pd

from fuzzyflow_geo.fuzzy.answer import ExactBounds, FuzzyAnswer
from fuzzyflow_geo.fuzzy.triangular import Triangular

SCHEMA = 1
Json = dict[str, Any]


def answer_json(answer: FuzzyAnswer) -> Json:
    return {"exact": exact_json(answer.exact), "paper": triple_json(answer.paper)}


def exact_json(exact: ExactBounds) -> Json:
    cuts = [
        {"alpha": number_json(alpha), "low": number_json(low), "high": number_json(high)}
        for alpha, low, high in exact.alpha_cuts
    ]
    corners = {
        "low": number_json(exact.low),
        "mode": number_json(exact.mode),
        "high": number_json(exact.high),
    }
    return corners | {"alpha_cuts": cuts}


def triple_json(number: Triangular) -> Json:
    return {
        "center": number_json(number.center),
        "left": number_json(number.left),
        "right": number_json(number.right),
    }


def rows_json(table: pd.DataFrame) -> list[Json]:
    columns = [_cells(table[name]) for name in table.columns]
    names = list(table.columns)
    return [dict(zip(names, row, strict=True)) for row in zip(*columns, strict=True)]


def _cells(column: pd.Series) -> list[Any]:
    if column.dtype.kind != "f":
        return list(column.to_numpy(dtype=object, na_value=None).tolist())
    position, distinct = pd.factorize(column.to_numpy(), use_na_sentinel=False)
    return list(
        np.array([number_json(value) for value in distinct.tolist()], dtype=object)[position]
    )


def number_json(value: float) -> float | int | None:
    """Without the noise in the last digits, so that 41 is 41."""
    if not math.isfinite(value):
        return None
    rounded = float(f"{value:.12g}")
    return int(rounded) if rounded.is_integer() else rounded
