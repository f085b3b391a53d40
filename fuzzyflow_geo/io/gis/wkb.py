"""Parsing WKB that nothing has checked. GEOS recurses into collections until the stack ends."""

import struct
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

MAX_NESTING = 100
_POINT, _LINE, _POLYGON, _COLLECTION = 1, 2, 3, 7
_PLAIN_LINE = struct.pack("<BI", 1, _LINE)


def from_wkb(blobs: NDArray[np.object_]) -> NDArray[np.object_]:
    """Return the geometries, with None for any that is unreadable or nested too deeply."""
    safe = np.array([blob if _is_safe(blob) else None for blob in blobs], dtype=object)
    return np.asarray(shapely.from_wkb(safe, on_invalid="fix"))


def _is_safe(blob: Any) -> bool:
    if not isinstance(blob, bytes):
        return False
    if blob.startswith(_PLAIN_LINE):
        return True
    try:
        return _is_shallow(blob)
    except (IndexError, struct.error):
        return False


def _is_shallow(blob: bytes) -> bool:
    offset, parts_left = 0, [1]
    while 0 < len(parts_left) <= MAX_NESTING:
        if not parts_left[-1]:
            parts_left.pop()
            continue
        parts_left[-1] -= 1
        whole = (">I", "<I")[blob[offset]]
        (code,) = struct.unpack_from(whole, blob, offset + 1)
        # ISO WKB counts Z and M in thousands; PostGIS's sets the high bits, and one for an SRID.
        thousands, kind = divmod(code & 0xFFFF, 1000)
        point_bytes = 8 * (2 + ((0, 2, 1, 3)[thousands] | code >> 30).bit_count())
        offset += 9 if code & 0x20000000 else 5
        if kind == _POINT:
            offset += point_bytes
        elif kind == _LINE:
            offset += 4 + point_bytes * struct.unpack_from(whole, blob, offset)[0]
        elif _POLYGON <= kind <= _COLLECTION:
            (count,) = struct.unpack_from(whole, blob, offset)
            offset += 4
            if kind != _POLYGON:
                parts_left.append(count)
            for _ in range(count if kind == _POLYGON else 0):
                offset += 4 + point_bytes * struct.unpack_from(whole, blob, offset)[0]
        else:
            return False
    return not parts_left
