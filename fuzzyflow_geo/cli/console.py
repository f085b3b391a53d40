"""Standard output for answers, and standard error for everything else."""

from __future__ import annotations

import codecs
import errno
import io
import json
import os
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import Any, TextIO

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.phrases import harmless

_QUIET_SECONDS = 1.0
_STANDARD_ERROR = 2


def reserve_streams() -> None:
    """Fill the place of a closed stream, or an output file would take it and get its messages."""
    while (spare := os.open(os.devnull, os.O_RDWR)) <= _STANDARD_ERROR:
        os.set_inheritable(spare, True)
    os.close(spare)


def allow_any_text() -> None:
    """Spell out what the terminal's code page cannot show, rather than fail."""
    codecs.register_error("romanise", _romanise)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="romanise")


def show(text: str) -> None:
    _to_output(f"{harmless(text)}\n")


def flush() -> None:
    """Send what others, such as the help, have left waiting on standard output."""
    if sys.stdout is not None:
        _to_output("")


def show_json(document: dict[str, Any]) -> None:
    on_screen = _is_screen(sys.stdout)
    # Escapes keep names exact through any pipe or code page.
    readable = on_screen and codecs.lookup(sys.stdout.encoding).name == "utf-8"
    show(
        json.dumps(
            document, ensure_ascii=not readable, allow_nan=False, indent=1 if on_screen else None
        )
    )


def tell(text: str) -> None:
    _to_errors(f"{harmless(text)}\n")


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
        end = "\r" if _is_screen(sys.stderr) and not finished else "\n"
        _to_errors(f"progress: {done} of {total}{end}")


def _is_screen(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


def _to_output(text: str) -> None:
    try:
        _write(sys.stdout, text)
    except OSError as error:
        # The reader, such as `head`, has what it wanted. Windows calls that an invalid argument.
        if error.errno == errno.EPIPE or (error.errno == errno.EINVAL and os.name == "nt"):
            return
        raise InputError(
            f"The answer cannot be written to standard output ({error.strerror}). "
            "Check the free space where it goes, or send it elsewhere."
        ) from None


def _to_errors(text: str) -> None:
    # There is nowhere left to complain, and the answer may still get out.
    with suppress(OSError):
        _write(sys.stderr, text)


def _write(stream: TextIO | None, text: str) -> None:
    if stream is None:
        raise OSError(errno.EBADF, "it is closed")
    try:
        if text:
            # Apart, since an unbuffered stream passes over a short write and fails at the next.
            stream.write(text[:-1])
            stream.write(text[-1])
        stream.flush()
    except OSError:
        # Python's last flush, on exit, must not fail too.
        with suppress(OSError), Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        raise


def _romanise(error: UnicodeError) -> tuple[str, int]:
    from anyascii import anyascii

    if not isinstance(error, UnicodeEncodeError):
        raise error
    text = error.object[error.start : error.end].replace("→", "->").replace("α", "alpha")
    return anyascii(text) or "?", error.end
