"""Standard output for answers, and standard error for everything else."""

from __future__ import annotations

import codecs
import io
import json
import sys
import time
from typing import Any

from fuzzyflow_geo.report.terminal import harmless

_QUIET_SECONDS = 1.0


def allow_any_text() -> None:
    """Spell out what the terminal's code page cannot show, rather than fail."""
    codecs.register_error("romanise", _romanise)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="romanise")


def show(text: str) -> None:
    print(harmless(text))


def show_json(document: dict[str, Any]) -> None:
    on_screen = sys.stdout.isatty()
    # Escapes keep names exact through any pipe or code page.
    readable = on_screen and codecs.lookup(sys.stdout.encoding).name == "utf-8"
    show(
        json.dumps(
            document, ensure_ascii=not readable, allow_nan=False, indent=1 if on_screen else None
        )
    )


def tell(text: str) -> None:
    print(harmless(text), file=sys.stderr, flush=True)


def warn(warnings: list[str]) -> None:
    for warning in warnings:
        tell(f"warning: {warning}")


class ProgressLine:
    """Reports a long job about once a second: in place on a terminal, else a line each time."""

    def __init__(self) -> None:
        self._last, self._shown = time.monotonic(), False

    def __call__(self, done: int, total: int) -> None:
        finished = done == total
        if time.monotonic() - self._last < _QUIET_SECONDS and not (finished and self._shown):
            return
        self._last, self._shown = time.monotonic(), True
        end = "\r" if sys.stderr.isatty() and not finished else "\n"
        print(f"progress: {done} of {total}", end=end, file=sys.stderr, flush=True)


def _romanise(error: UnicodeError) -> tuple[str, int]:
    from anyascii import anyascii

    if not isinstance(error, UnicodeEncodeError):
        raise error
    text = error.object[error.start : error.end].replace("→", "->").replace("α", "alpha")
    return anyascii(text) or "?", error.end
