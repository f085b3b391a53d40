"""The page's data as one compressed text, which ``assets/unpack.js`` reads back.

It is JSON followed by the bytes of its long arrays. Being base64, it can hold no markup.
"""

from __future__ import annotations

import base64
import json
import zlib
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Json = dict[str, Any]
_SHORTEST_PACKED = 64
# Higher levels take several times as long, for a few per cent.
_COMPRESSION = 3


def pack(content: Json) -> str:
    """Infinity and NaN are refused outside arrays, where JSON has no way to write them."""
    arrays = bytearray()

    def plain(value: Any) -> Any:
        if isinstance(value, np.generic):
            return value.item()
        if value.dtype.kind == "O" or (value.dtype.kind != "f" and len(value) < _SHORTEST_PACKED):
            return value.tolist()
        kind = "floats" if value.dtype.kind == "f" else "integers"
        reference = {"packed": kind, "offset": len(arrays), "length": len(value)}
        arrays.extend(value.astype("<f8").tobytes() if kind == "floats" else _steps(value))
        return reference

    text = json.dumps(content, default=plain, allow_nan=False, separators=(",", ":")).encode()
    whole = len(text).to_bytes(4, "little") + text + arrays
    return base64.b64encode(zlib.compress(whole, _COMPRESSION)).decode("ascii")


def coded(values: NDArray[Any]) -> Json:
    """A column as its distinct values and a code for each row, which is -1 for a blank."""
    codes, distinct = pd.factorize(values)
    return {"codes": codes, "values": np.asarray(distinct)}


def _steps(values: NDArray[Any]) -> bytes:
    """Differences, with the sign in the lowest bit and like bytes together: mostly zeros."""
    step: NDArray[Any] = np.diff(values.astype(np.int32), prepend=np.int32(0))
    folded = ((step << 1) ^ (step >> 31)).astype("<i4")
    return bytes(folded.view(np.uint8).reshape(-1, 4).T.tobytes())
