"""Cutting a PBF file into small files of whole blocks, without unpacking them."""

from __future__ import annotations

from itertools import pairwise
from pathlib import Path

from fuzzyflow_geo.errors import InputError

# The format's own limit.
_LONGEST_BLOCK_HEADER = 64 * 1024
_DATA_SIZE_FIELD = 3
_LENGTH_DELIMITED = 2


class Blocks:
    """The data blocks of a file. Listing them finds a cut-off download at once."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._offsets = _block_ends(path)

    def __len__(self) -> int:
        return len(self._offsets) - 1

    def batches(self, size: int) -> list[range]:
        """Divide the blocks into runs of at most `size`."""
        return [range(*ends) for ends in pairwise([*range(0, len(self), size), len(self)])]

    def as_file(self, blocks: range) -> bytes:
        """Return a valid PBF file that holds only these blocks."""
        start, stop = self._offsets[blocks.start], self._offsets[blocks.stop]
        with self._path.open("rb") as file:
            header = file.read(self._offsets[0])
            file.seek(start)
            return header + file.read(stop - start)


def _block_ends(path: Path) -> list[int]:
    size, ends = path.stat().st_size, [0]
    with path.open("rb") as file:
        while ends[-1] < size:
            file.seek(ends[-1])
            length = int.from_bytes(file.read(4), "big")
            header = file.read(length) if length <= _LONGEST_BLOCK_HEADER else b""
            if len(ends) == 1 and b"OSMHeader" not in header:
                raise InputError(
                    f"{path.name} is not an OpenStreetMap PBF file: it lacks the header. "
                    "Download the .osm.pbf extract again, or give the file its true extension."
                )
            data_size = _data_size(header)
            ends.append(ends[-1] + 4 + length + data_size)
            if not data_size or ends[-1] > size:
                raise InputError(
                    f"{path.name} is cut short or damaged after {ends[-2]:,} bytes. "
                    "Download it again."
                )
    return ends[1:]


def _data_size(header: bytes) -> int:
    """Read the size of a block from its protocol-buffer header; 0 if it is not there."""
    at = 0
    while at < len(header):
        key, at = _varint(header, at)
        value, at = _varint(header, at)
        if key & 7 == _LENGTH_DELIMITED:
            at += value
        elif key >> 3 == _DATA_SIZE_FIELD:
            return value
    return 0


def _varint(data: bytes, start: int) -> tuple[int, int]:
    value = 0
    for count, byte in enumerate(data[start : start + 10]):
        value |= (byte & 0x7F) << (7 * count)
        if byte < 0x80:
            return value, start + count + 1
    return 0, len(data)
