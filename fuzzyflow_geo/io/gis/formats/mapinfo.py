"""MapInfo TAB and MIF, handed to GDAL as a copy that can refer to nothing but its own parts."""

import re
import shutil
from functools import partial
from pathlib import Path

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io import limits
from fuzzyflow_geo.io.gis.formats import gdal
from fuzzyflow_geo.io.gis.formats.legacy_text import EVERY_BYTE, decode_cells
from fuzzyflow_geo.io.gis.formats.stored import StoredFile, StoredLayer
from fuzzyflow_geo.io.text.decoding import without_mark
from fuzzyflow_geo.network.layer import Layer
from fuzzyflow_geo.paths import side_files

_CHARSET = re.compile(rb'(?im)(^[ \t]*!?|\bType\s+\w+\s+)charset\s+"?([\w-]+)"?')
_CHARSETS = {
    "windowslatin1": "cp1252", "windowslatin2": "cp1250", "windowscyrillic": "cp1251",
    "windowsgreek": "cp1253", "windowsturkish": "cp1254", "windowshebrew": "cp1255",
    "windowsarabic": "cp1256", "windowsbalticrim": "cp1257", "windowsjapanese": "cp932",
    "windowssimpchinese": "gbk", "windowskorean": "cp949", "windowstradchinese": "cp950",
}  # fmt: skip
_OWN_DATA = re.compile(rb'(?i)\bType\s+"?(NATIVE|LINKED|DBF)\b')
_OTHER_TABLES = re.compile(rb'(?im)^[ \t]*(?:create\s+view|open\s+table)|IsSeamless"\s*=\s*"TRUE')
# GDAL picks a driver by content, and those that fetch URLs look for XML or JSON.
_NO_MARKUP = bytes.maketrans(b"<{", b"__")


def has_features(head: bytes) -> bool:
    """Tell a MapInfo table from a raster's, and from tab-separated text."""
    return _OWN_DATA.search(head) is not None


def list_layers(file: StoredFile) -> list[StoredLayer]:
    """Return the file's one layer."""
    return [StoredLayer(file.path.stem, partial(_read, file))]


def _read(file: StoredFile) -> Layer:
    suffix = file.path.suffix.lower()
    text = _text(file.path)
    copy = file.place_for_copy(suffix)
    # With no character set named, GDAL leaves the text as it is.
    copy.write_bytes(_CHARSET.sub(rb'\1Charset "Neutral"', text).translate(_NO_MARKUP))
    rows = (_copy_tab_parts if suffix == ".tab" else _copy_mif_parts)(file, text, copy)
    layer = gdal.read_counted(str(copy), file.source, encoding=EVERY_BYTE)
    if len(layer.frame) < rows:
        raise gdal.damaged(file.source, f"it has {len(layer.frame):,} shapes for {rows:,} rows")
    stated = _CHARSET.search(text)
    charset = stated[2].decode().lower() if stated else ""
    declared = _CHARSETS.get(charset, charset.replace("codepage", "cp"))
    return decode_cells(layer, file.encoding, declared)


def _text(path: Path) -> bytes:
    data = without_mark(limits.check_file(path, max_bytes=limits.MAX_TEXT_BYTES).read_bytes())
    return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def _copy_tab_parts(file: StoredFile, text: bytes, copy: Path) -> int:
    """Return the least number of features that the parts show there to be."""
    if not text.lstrip().lower().startswith(b"!table"):
        raise InputError(
            f"{file.source} is not a MapInfo table. If it is tab-separated text, call it .tsv."
        )
    kind = _OWN_DATA.search(text)
    if kind is None or _OTHER_TABLES.search(text):
        raise InputError(
            f"{file.source} is a raster, or only refers to data elsewhere, which is not followed. "
            "In MapInfo, save a copy of it as a plain table."
        )
    cells = ".dbf" if kind[1].upper() == b"DBF" else ".dat"
    for suffix in (cells, ".map", ".id"):
        shutil.copyfile(_part(file, suffix), copy.with_suffix(suffix))
    return 0


def _copy_mif_parts(file: StoredFile, text: bytes, copy: Path) -> int:
    """Return the least number of features that the parts show there to be."""
    columns = re.search(rb"(?im)^[ \t]*columns\s+(\d{1,9})", text)
    if columns is None:
        raise InputError(f"{file.source} is not a MapInfo MIF file. Export it again.")
    if not int(columns[1]):
        return 0
    cells = _text(_part(file, ".mid"))
    copy.with_suffix(".mid").write_bytes(cells)
    return sum(bool(row.strip(b" \x1a")) for row in re.sub(rb'"[^"]*"', b"_", cells).splitlines())


def _part(file: StoredFile, suffix: str) -> Path:
    part = side_files(file.path).get(suffix)
    if part is None or not part.is_file():
        raise InputError(
            f"{file.source}: its {suffix} file is missing. Copy all its files together."
        )
    return part
