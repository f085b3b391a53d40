"""Writing outputs whole or not at all, and never over an input."""

import errno
import os
import shutil
import sys
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.paths import SHAPEFILE_SIDECARS, side_files, typed_path

_JOURNALS = ("-wal", "-shm", "-journal")


def check_output(
    path: str | os.PathLike[str], *, inputs: Iterable[str | os.PathLike[str]] = ()
) -> None:
    """Refuse an output that is an input, or that cannot be written."""
    try:
        target = _resolved(path)
        written = _family(target)
        for source in inputs:
            origin = _resolved(source)
            read = _family(origin) + _family(Path(source))
            read += [*side_files(origin).values(), *side_files(typed_path(source)).values()]
            if origin.suffix.lower() == ".gdb" and origin.is_dir():
                read += [*origin.iterdir(), *([target] if origin in target.parents else [])]
            if any(_same_file(one, other) for one in written for other in read):
                raise InputError(
                    f"{path} would overwrite the input {source}, or a part of it. "
                    "Choose another name for the output."
                )
        if target.is_dir() or os.fspath(path).endswith(("/", os.sep)):
            raise InputError(f"{path} is a folder. Give the name of a file to write.")
        if not target.parent.is_dir():
            raise InputError(f"{path}: the folder {target.parent} does not exist. Create it first.")
        if target.exists() and not target.is_file():
            raise InputError(f"{path} is a device or a pipe. Give the name of a file to write.")
        if not os.access(target.parent, os.W_OK | os.X_OK):
            raise InputError(f"{path}: the folder {target.parent} is read-only. Choose another.")
        if target.exists() and not os.access(target, os.W_OK):
            raise InputError(f"{path} is read-only. Choose another name.")
    except OSError as error:
        raise _unwritable(path, error) from None


@contextmanager
def atomic_output(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a path of the same name in a temporary folder; on success, move its files in place."""
    check_output(path)
    target = _resolved(path)
    folder = target.with_name(f".writing-{uuid.uuid4().hex[:12]}")
    new, old = folder / "new", folder / "old"
    try:
        try:
            folder.mkdir(mode=_draft_mode())
            new.mkdir()
            old.mkdir()
            yield new / target.name
            _move_into_place(new, old, target)
        finally:
            shutil.rmtree(folder, ignore_errors=True)
    except OSError as error:
        raise _unwritable(path, error) from None


def _draft_mode() -> int:
    """Keep drafts private, but not on Windows: there a file stays so once it is moved out."""
    return 0o777 if sys.platform == "win32" else 0o700


def _flush(file: Path) -> None:
    """A network drive or a quota may refuse data only now."""
    with file.open("r+b") as stream:
        try:
            os.fsync(stream.fileno())
        except OSError as error:
            if error.errno not in (errno.EINVAL, errno.ENOTSUP, errno.ENOSYS):
                raise


def _move_into_place(new: Path, old: Path, target: Path) -> None:
    # The main file goes last, so that it never appears without its sidecars.
    files = sorted(new.iterdir(), key=lambda file: file.name == target.name)
    if not files:
        return
    for file in files:
        _flush(file)
    places = [target.with_name(file.name) for file in files]
    # An old index, .prj or journal would be applied to the new data.
    stale = [*_family(target), *(Path(f"{target}{suffix}") for suffix in _JOURNALS)]
    moves = [(file, old / file.name) for file in {*places, *stale} - {target} if file.is_file()]
    moves += zip(files, places, strict=True)
    if target.is_file() and (new / target.name).is_file():
        with suppress(OSError):  # some file systems have no permissions
            shutil.copymode(target, new / target.name)
    done: list[tuple[Path, Path]] = []
    try:
        for origin, place in moves:
            if origin.exists():  # two spellings may be one file
                origin.replace(place)
                done.append((origin, place))
    except BaseException:
        for origin, place in reversed(done):
            with suppress(OSError):
                place.replace(origin)
        raise


def _resolved(path: str | os.PathLike[str]) -> Path:
    return Path(os.path.realpath(typed_path(path)))


def _family(path: Path) -> list[Path]:
    """Return a file and, for a shapefile, the names that its other parts may have."""
    if path.suffix.lower() != ".shp":
        return [path]
    suffixes = [case for suffix in SHAPEFILE_SIDECARS for case in (suffix, suffix.upper())]
    return [path, *(path.with_suffix(suffix) for suffix in suffixes)]


def _same_file(one: Path, other: Path) -> bool:
    return one == other or (one.exists() and other.exists() and one.samefile(other))


def _unwritable(path: str | os.PathLike[str], error: OSError) -> InputError:
    return InputError(
        f"{path} cannot be written ({error.strerror or error}). Check the free space and the "
        "permissions, and close any program that has it open."
    )
