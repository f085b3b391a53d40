"""Keeping downloads in the user's cache folder."""

from __future__ import annotations

import gzip
import hashlib
import json
import os
import time
import zlib
from pathlib import Path
from typing import Any

import platformdirs

from fuzzyflow_geo.io.atomic import atomic_output


def cache_file(*request: str) -> Path:
    """Return where the answer to a request is kept."""
    folder = os.environ.get("FUZZYFLOW_GEO_CACHE") or platformdirs.user_cache_dir(
        "fuzzyflow-geo", appauthor=False
    )
    digest = hashlib.sha256(json.dumps(request).encode()).hexdigest()
    return Path(folder).expanduser() / "osm" / f"{digest[:32]}.json.gz"


def load(path: Path) -> Any:
    """Return what was saved, or None if it is absent or damaged and must be fetched again."""
    try:
        return json.loads(gzip.decompress(path.read_bytes()))
    except (OSError, EOFError, ValueError, zlib.error):
        return None


def save(path: Path, content: object) -> None:
    """Save whole or not at all, so that no other run reads half of it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with atomic_output(path) as draft:
        draft.write_bytes(gzip.compress(json.dumps(content).encode(), compresslevel=1))


def is_recent(path: Path, seconds: float) -> bool:
    """Tell whether something was saved within so many seconds."""
    try:
        return time.time() - path.stat().st_mtime < seconds
    except OSError:
        return False
