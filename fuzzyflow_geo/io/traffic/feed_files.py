"""Finding the files of a GTFS feed, zipped or in a folder, and streaming their rows."""

from __future__ import annotations

import csv
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import IO

import numpy as np
import pandas as pd

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io import limits
from fuzzyflow_geo.io.text.decoding import decode_text
from fuzzyflow_geo.io.traffic.rows import Rows
from fuzzyflow_geo.network.columns import column_key
from fuzzyflow_geo.network.layer import Note
from fuzzyflow_geo.phrases import listed

REQUIRED = ("stops", "routes", "trips", "stop_times")
_TABLES = (*REQUIRED, "calendar", "calendar_dates", "frequencies", "shapes")
# Of the rows that are kept: the day's trains, and not the rest of the feed.
MAX_KEPT_ROWS = 30_000_000
_ROWS_AT_ONCE = 500_000
# A larger file is streamed, so it must be in UTF-8, as the specification asks.
_DECODED_WHOLE = 64 * limits.MEGABYTE
_HEAD_BYTES = 65_536
_LINE_END = re.compile(r"\r\n|\r|\n")
# Columns whose names end so are parsed as numbers, which is faster. An id must stay as written.
_NUMBERS = ("date", "exception_type", "_sequence", "_lat", "_lon")
# Most rows are of other days and are never looked at, so they are faster left as bytes.
_TIME_TYPES = {"arrival_time": "S16", "departure_time": "S16"}
_MOST_ID_BYTES = 64


class Feed:
    """``members`` holds each table's path, within the archive or the folder, and its size."""

    def __init__(self, path: Path, encoding: str | None = None) -> None:
        self.path, self.name, self._encoding = path, path.resolve().name, encoding
        self.notes: list[Note] = []
        found = feed_folders(path)
        if len(found) > 1:
            raise InputError(
                f"{self.name} holds several feeds: {listed(found)}. Unpack it if it is zipped, "
                "and give each folder with a --traffic of its own."
            )
        self.members = next(iter(found.values()), {})
        missing = [f"{table}.txt" for table in REQUIRED if table not in self.members]
        if not {"calendar", "calendar_dates"} & self.members.keys():
            missing.append("calendar.txt or calendar_dates.txt")
        if missing:
            raise InputError(
                f"{self.name} is no complete GTFS feed: it has no {', no '.join(missing)}. "
                "Give the feed's own zip file or folder, or download it again."
            )
        size = sum(size for _, size in self.members.values())
        limits.check_count(self.name, size, limits.MAX_UNPACKED_BYTES, "bytes")

    @property
    def files(self) -> list[Path]:
        """What no output may overwrite."""
        if not self.path.is_dir():
            return [self.path]
        folder = (self.path / self.members["stops"][0]).parent
        return [
            self.path,
            *folder.glob("*.txt"),
            *(self.path / m for m, _ in self.members.values()),
        ]

    def note(self, text: str, *, warning: bool = False) -> None:
        self.notes.append(Note(f"{self.name}: {text}", warning))

    def gather(
        self,
        table: str,
        columns: Sequence[str],
        convert: Callable[[Rows], dict[str, np.ndarray]],
        optional: Sequence[str] = (),
        ids: Mapping[str, pd.Index] | None = None,
    ) -> pd.DataFrame:
        """What ``convert`` keeps of each batch of a table's rows. An absent table has none.

        ``ids`` are those in which some columns will be looked up.
        """
        parts, count = [], 0
        types = _TIME_TYPES | {name: _id_type(own) for name, own in (ids or {}).items()}
        for rows in self._batches(table, columns, optional, types):
            parts.append(convert(rows))
            count += len(next(iter(parts[-1].values())))
            limits.check_count(rows.source, count, MAX_KEPT_ROWS, "rows in use")
        parts = parts or [convert(Rows({}, np.zeros(0, dtype=int), table))]
        joined = parts[0]
        if len(parts) > 1:
            joined = {name: np.concatenate([p.pop(name) for p in parts]) for name in list(joined)}
        return pd.DataFrame(
            {name: pd.Series(a, dtype=a.dtype, copy=False) for name, a in joined.items()},
            copy=False,
        )

    def _batches(
        self, table: str, columns: Sequence[str], optional: Sequence[str], types: dict[str, str]
    ) -> Iterator[Rows]:
        if table not in self.members:
            return
        source = f"{self.name}, {PurePosixPath(self.members[table][0]).name}"
        with self._opened(table, source) as stream:
            head = stream.read(_HEAD_BYTES).decode("utf-8-sig", "replace")
            if not head.strip() and table not in REQUIRED:
                return
            above, separator, names = _header(head, columns, source)
            if len(
                _LINE_END.split(head.rstrip(), maxsplit=above + 1)
            ) <= above + 1 and not stream.read(1):
                return
            used = {names.index(name): name for name in (*columns, *optional) if name in names}
            stream.seek(0)
            with pd.read_csv(
                stream,
                sep=separator,
                header=0,
                names=range(len(names)),
                skiprows=above,
                usecols=list(used),
                index_col=False,
                dtype={
                    at: types.get(name, "object")
                    for at, name in used.items()
                    if not name.endswith(_NUMBERS)
                },
                na_filter=False,
                skip_blank_lines=False,
                # Looking for spaces slows the parser by a quarter.
                skipinitialspace=not isinstance(stream, io.BytesIO) or b" " in stream.getvalue(),
                low_memory=False,
                chunksize=_ROWS_AT_ONCE,
            ) as batches:
                for frame in batches:
                    cells = {name: frame[at].to_numpy() for at, name in used.items()}
                    rows = Rows(cells, frame.index.to_numpy() + above + 2, source)
                    yield rows.without_blanks(columns)

    @contextmanager
    def _opened(self, table: str, source: str) -> Iterator[IO[bytes]]:
        member, size = self.members[table]
        try:
            with self._stream(member) as stream:
                whole = size <= _DECODED_WHOLE
                yield io.BytesIO(self._as_utf8(stream.read(), source)) if whole else stream
        except UnicodeDecodeError:
            raise InputError(f"{source} is not in UTF-8, as GTFS must be. Convert it.") from None
        except pd.errors.ParserError as error:
            raise InputError(
                f"{source} is not valid CSV ({str(error).rpartition('error: ')[2].strip()}). "
                "Look for a stray double quote, or download the feed again."
            ) from None
        except (zipfile.BadZipFile, zlib.error, EOFError, OSError, NotImplementedError) as error:
            raise InputError(
                f"{source} cannot be read ({error}). Unpack the feed, or download it again."
            ) from None

    @contextmanager
    def _stream(self, member: str) -> Iterator[IO[bytes]]:
        if self.path.is_dir():
            with (self.path / member).open("rb") as stream:
                yield stream
        else:
            with zipfile.ZipFile(self.path) as archive, archive.open(member) as stream:
                yield stream

    def _as_utf8(self, data: bytes, source: str) -> bytes:
        """``--encoding`` may be meant for another file, so valid UTF-8 outranks it."""
        try:
            if b"\0" not in data and (data.isascii() or data.decode("utf-8")):
                return data
        except UnicodeDecodeError:
            pass
        text, notes = decode_text(data, source, encoding=self._encoding)
        self.notes += notes
        return text.encode()


def feed_folders(path: Path) -> dict[str, dict[str, tuple[str, int]]]:
    """The GTFS tables in each folder of an archive or a directory that has trips or stop times."""
    if path.is_dir():
        found = (file for depth in range(3) for file in path.glob("*/" * depth + "*.*"))
        files = [
            (file.relative_to(path).as_posix(), file.stat().st_size)
            for file in islice(found, limits.MAX_ARCHIVE_MEMBERS)
            if file.stem.lower() in _TABLES and file.is_file()
        ]
    else:
        files = [(member.filename, member.file_size) for member in limits.check_archive(path)]
    folders: dict[str, dict[str, tuple[str, int]]] = {}
    # In order, so that a .txt replaces a .csv of its name.
    for name, size in sorted(files):
        file = PurePosixPath(name.replace("\\", "/"))
        if file.stem.lower() in _TABLES and file.suffix.lower() in (".txt", ".csv"):
            folders.setdefault(str(file.parent), {})[file.stem.lower()] = name, size
    feeds = {name: own for name, own in folders.items() if {"trips", "stop_times"} & own.keys()}
    return {".": feeds["."]} if "." in feeds else feeds


def _id_type(ids: pd.Index) -> str:
    """Bytes enough for any of the ids, and more, so that a longer one is not cut to a match."""
    width = max(map(len, map(str.encode, ids.tolist())), default=0) + 8
    return f"S{width}" if width <= _MOST_ID_BYTES else "object"


def _header(head: str, columns: Sequence[str], source: str) -> tuple[int, str, list[str]]:
    """How many lines stand above the header, its separator, and its names."""
    missing = list(columns)
    for above, line in enumerate(_LINE_END.split(head, maxsplit=20)[:20]):
        for separator in ",;\t|":
            names = list(map(column_key, _cells(line, separator)))
            missing = min(missing, [name for name in columns if name not in names], key=len)
            if not missing:
                return above, separator, names
    raise InputError(
        f"{source} has no column {listed(missing, 10)}, which GTFS requires. "
        "Add it, or download the feed again."
    )


def _cells(line: str, separator: str) -> list[str]:
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
