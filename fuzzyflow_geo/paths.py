"""Paths as users type them, and the files that belong together."""

import os
from pathlib import Path

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".numbers")
SHAPEFILE_SIDECARS = (".shx", ".dbf", ".prj", ".cpg", ".qpj", ".qix", ".sbn", ".sbx")
SIDE_SUFFIXES = {
    ".shp": SHAPEFILE_SIDECARS,
    ".tab": (".dat", ".dbf", ".map", ".id", ".ind"),
    ".mif": (".mid",),
    ".gml": (".xsd", ".gfs"),
}


def typed_path(path: str | os.PathLike[str]) -> Path:
    """With a leading ~ expanded. Readers, writers and the guard between them must agree on it."""
    return Path(os.path.expanduser(path))  # noqa: PTH111 - Path's own raises on an unknown user


def side_files(path: Path) -> dict[str, Path]:
    """The files beside one that belong to it, by lower-case suffix, whatever their letter case."""
    suffixes = SIDE_SUFFIXES.get(path.suffix.lower(), ())
    if not suffixes or not path.parent.is_dir():
        return {}
    stem = path.stem.casefold()
    siblings = [file for file in path.parent.iterdir() if file.stem.casefold() == stem]
    siblings.sort(key=lambda file: file.stem == path.stem)
    return {file.suffix.lower(): file for file in siblings if file.suffix.lower() in suffixes}


def main_file(path: Path) -> Path | None:
    """The file that a side file belongs to, whether or not it is there."""
    mains = [main for main, sides in SIDE_SUFFIXES.items() if path.suffix.lower() in sides]
    files = [path.with_suffix(main) for main in mains]
    return next((file for file in files if file.exists()), files[0] if files else None)
