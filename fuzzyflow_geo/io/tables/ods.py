"""OpenDocument spreadsheets, as LibreOffice saves them."""

import re
import zipfile
import zlib
from dataclasses import dataclass, field
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError, iterparse

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io import limits
from fuzzyflow_geo.io.tables.sheets import UNCALCULATED, Rows, Sheet, cell_text, damaged

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)


def is_ods(path: Path) -> bool:
    """Whether an archive holds an OpenDocument file."""
    members = limits.check_archive(path, max_bytes=2 * limits.MAX_TEXT_BYTES)
    return any(member.filename == "content.xml" for member in members)


def read_ods(path: Path) -> list[Sheet]:
    """Return every sheet of an ods file."""
    sheets, hidden_styles, cells = [], set(), _Cells(path.name)
    try:
        with zipfile.ZipFile(path) as archive, archive.open("content.xml") as stream:
            for _, element in iterparse(stream):
                if element.tag == f"{_STYLE}style":
                    if any(part.get(f"{_TABLE}display") == "false" for part in element):
                        hidden_styles.add(element.get(f"{_STYLE}name"))
                elif element.tag == f"{_TABLE}table-row":
                    cells.add_row(element)
                    element.clear()
                elif element.tag == f"{_TABLE}table":
                    name = element.get(f"{_TABLE}name", "")
                    hidden = element.get(f"{_TABLE}style-name") in hidden_styles
                    sheets.append(
                        Sheet(name, cells.rows, "", hidden, cells.fractions, tuple(cells.merged))
                    )
                    cells = _Cells(path.name, cells.count)
    except InputError:
        raise
    except (
        ParseError,
        ValueError,
        LookupError,
        RuntimeError,
        zipfile.BadZipFile,
        zlib.error,
    ) as error:
        raise damaged(path, error) from None
    return sheets


@dataclass
class _Cells:
    """One sheet's rows. Blanks repeat to the sheet's edge, so only those before a value count."""

    source: str
    count: int = 0
    rows: Rows = field(default_factory=list)
    merged: list[tuple[int, int, int]] = field(default_factory=list)
    fractions: bool = False
    next_row: int = 0

    def add_row(self, element: Element) -> None:
        row: list[str] = []
        column = 0
        for cell in element:
            end = column + _count(cell, "columns-repeated")
            if cell.tag == f"{_TABLE}table-cell" and (text := self._text(cell)):
                limits.check_count(self.source, self.count + end, limits.MAX_TABLE_CELLS, "cells")
                row += [""] * (column - len(row)) + [text] * (end - column)
                if (height := _count(cell, "rows-spanned")) > 1:
                    self.merged.append((column, self.next_row, self.next_row + height - 1))
            column = end
        repeats = _count(element, "rows-repeated")
        self.next_row += repeats
        if row:
            blanks = self.next_row - repeats - len(self.rows)
            self.count += len(row) * repeats + blanks
            limits.check_count(self.source, self.next_row, limits.MAX_TABLE_ROWS, "rows")
            limits.check_count(self.source, self.count, limits.MAX_TABLE_CELLS, "cells")
            self.rows += [[] for _ in range(blanks)] + [row.copy() for _ in range(repeats)]

    def _text(self, cell: Element) -> str:
        kind = cell.get(f"{_OFFICE}value-type")
        shown = cell_text("\n".join(map(_paragraph, cell.iterfind(f"{_TEXT}p"))))
        if kind in ("float", "currency", "percentage") and not shown.startswith(("#", "Err:")):
            value = float(cell.attrib[f"{_OFFICE}value"])
            self.fractions |= bool(value % 1)
            if kind == "percentage" or shown.endswith("%"):
                return cell_text(value, "%" if kind == "percentage" else '"%"')
            return cell_text(value, "0" * len(shown) if re.fullmatch(r"0\d+", shown) else "")
        if kind == "date":
            return cell.attrib[f"{_OFFICE}date-value"].replace("T", " ").removesuffix(" 00:00:00")
        if kind == "boolean":
            return cell.attrib[f"{_OFFICE}boolean-value"].capitalize()
        if kind is None and not len(cell) and cell.get(f"{_TABLE}formula"):
            return UNCALCULATED
        return shown or cell_text(cell.get(f"{_OFFICE}string-value"))


def _count(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}", 1)))


def _paragraph(element: Element) -> str:
    for part in element.iter():
        if part.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
            part.text = " "
    return "".join(element.itertext())
