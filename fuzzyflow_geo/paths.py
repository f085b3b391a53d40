"""Paths as users type them."""

import os
from pathlib import Path

SHAPEFILE_SIDECARS = (".shx", ".dbf", ".prj", ".cpg", ".qpj", ".qix", ".sbn", ".sbx")


def typed_path(path: str | os.PathLike[str]) -> Path:
    """With a leading ~ expanded. Readers, writers and the guard between them must agree on it."""
    return Path(os.path.expanduser(path))  # noqa: PTH111 - Path's own raises on an unknown user
