"""Telling a user who gives a timetable in place of the lines where it belongs."""

import os
import zipfile
from collections.abc import Iterable
from pathlib import Path

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.limits import check_archive
from fuzzyflow_geo.io.traffic.feed_files import REQUIRED, feed_folders

_LAYERS = (".shp", ".gpkg", ".gdbtable", ".tab")


def refuse_feeds(sources: Iterable[Path]) -> None:
    for path in sources:
        if _holds_only_a_feed(path):
            raise InputError(
                f"{path} is a GTFS timetable, which has trains but no tracks. Give the railway's "
                f"lines as SOURCE, or download them with --place, and add --traffic {path}."
            )


def _holds_only_a_feed(path: Path) -> bool:
    if os.path.isdir(path):  # noqa: PTH112
        names = [file.name for file in path.glob("*")]
    elif path.suffix.lower() == ".zip" and path.is_file() and zipfile.is_zipfile(path):
        names = [member.filename for member in check_archive(path)]
    else:
        return False
    return not any(name.lower().endswith(_LAYERS) for name in names) and any(
        {*REQUIRED} <= tables.keys() for tables in feed_folders(path).values()
    )
