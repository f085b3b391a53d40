"""Opening a file, a File Geodatabase or a zip archive."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io import limits
from fuzzyflow_geo.io.gis.formats import archives, registry
from fuzzyflow_geo.io.gis.formats.stored import StoredFile, StoredLayer
from fuzzyflow_geo.paths import typed_path


@contextmanager
def open_file(source: str | os.PathLike[str], encoding: str | None) -> Iterator[StoredFile]:
    """Yield a file whose layers can be read until the block ends."""
    path = typed_path(source)
    try:
        if not (path.suffix.lower() == ".gdb" and path.is_dir()):
            path = limits.check_file(source)
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            yield StoredFile(path, path.name, Path(scratch), encoding)
    except OSError as error:
        raise InputError(
            f"{path} cannot be read ({error}). Check the permissions and the free disk space."
        ) from None


def list_layers(file: StoredFile) -> list[StoredLayer]:
    """Return the layers of a file, or of all the files in an archive."""
    return archives.list_layers(file) if registry.is_archive(file) else registry.list_layers(file)
