"""Limits on input size. They lie well above real use and are checked before reading."""

import os
import re
import stat
import zipfile
from pathlib import Path

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.paths import typed_path

MEGABYTE = 1024**2
GIGABYTE = 1024**3

# OpenStreetMap's whole planet is streamed, and fits.
MAX_FILE_BYTES = 256 * GIGABYTE
MAX_UNPACKED_BYTES = 16 * GIGABYTE
MAX_ARCHIVE_MEMBERS = 50_000
MAX_GEOJSON_BYTES = 4 * GIGABYTE
MAX_FEATURES = 20_000_000
# Typed files and workbooks are held in memory whole.
MAX_TEXT_BYTES = GIGABYTE
MAX_TABLE_ROWS = 5_000_000
MAX_TABLE_CELLS = 100_000_000


def describe_bytes(count: int) -> str:
    """Write a size as people do."""
    for unit, name in ((GIGABYTE, "GB"), (MEGABYTE, "MB")):
        if count >= unit:
            return f"{count / unit:,.1f} {name}"
    return f"{count:,} bytes"


def check_file(path: str | os.PathLike[str], *, max_bytes: int | None = None) -> Path:
    """Return the path of a local file that exists, is readable, not empty and not too large."""
    text = os.fspath(path)
    if "://" in text or text.replace("\\", "/").startswith("/vsi"):
        # A user's name or a query may hold a password or a key.
        text = re.sub(r"(?s)(?<=://).*@|\?.*", "", text)
        raise InputError(f"{text}: only local files are read. Download it and give its path.")
    file = typed_path(text)
    try:
        status = file.stat()
        if stat.S_ISDIR(status.st_mode):
            raise InputError(f"{file} is a folder. Give the path of a file in it.")
        if not stat.S_ISREG(status.st_mode):
            raise InputError(f"{file} is a pipe or a device. Save the data to a file first.")
        file.open("rb").close()
    except (FileNotFoundError, NotADirectoryError):
        raise InputError(f"{file}: no such file. Check the name and the folder.") from None
    except InputError:
        raise
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(
            f"{file} cannot be read ({cause}). Check its name and permissions, "
            "and close any program that has it open."
        ) from None
    if status.st_size == 0:
        raise InputError(f"{file} is empty (0 bytes). Copy or export it again.")
    limit = MAX_FILE_BYTES if max_bytes is None else max_bytes
    if status.st_size > limit:
        raise InputError(
            f"{file} holds {describe_bytes(status.st_size)}, over the limit of "
            f"{describe_bytes(limit)}. Export only the part that you need."
        )
    return file


def check_archive(path: Path, *, max_bytes: int | None = None) -> list[zipfile.ZipInfo]:
    """Return the members of a zip, KMZ or xlsx file that is within the limits when unpacked.

    The stated sizes can be trusted, as `zipfile` never yields more than a member states.
    """
    try:
        with zipfile.ZipFile(path) as archive:
            members = archive.infolist()
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError):
        raise InputError(
            f"{path} is cut short, damaged or not a {path.suffix or 'zip'} file. "
            "Copy or export it again."
        ) from None
    if len(members) > MAX_ARCHIVE_MEMBERS:
        raise InputError(
            f"{path} holds {len(members):,} files, over the limit of {MAX_ARCHIVE_MEMBERS:,}. "
            "Unpack it and give the file that you need."
        )
    size = sum(member.file_size for member in members)
    limit = MAX_UNPACKED_BYTES if max_bytes is None else max_bytes
    if size > limit:
        raise InputError(
            f"{path} unpacks to {describe_bytes(size)}, over the limit of "
            f"{describe_bytes(limit)}. Export only the part that you need."
        )
    if any(member.flag_bits & 1 for member in members):
        raise InputError(f"{path} is protected by a password. Unpack it and give the file inside.")
    return members


def check_count(source: str, count: int, limit: int, what: str) -> None:
    """Refuse a source with more features, rows or cells than the limit."""
    if count > limit:
        raise InputError(
            f"{source} has more than {limit:,} {what}, which is the limit. "
            "Export only the part that you need."
        )
