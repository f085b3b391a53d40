"""The one place that decodes files that people type or spreadsheets save."""

import codecs
import os
import re
import tomllib
from typing import Any

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io import limits
from fuzzyflow_geo.io.text.encodings import choose_encoding, requested_codec
from fuzzyflow_geo.network.layer import Note

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def read_text(
    path: str | os.PathLike[str], *, encoding: str | None = None
) -> tuple[str, tuple[Note, ...]]:
    """Return a file's text with plain line ends, and notes on its encoding."""
    file = limits.check_file(path, max_bytes=limits.MAX_TEXT_BYTES)
    text, notes = decode_text(file.read_bytes(), file.name, encoding=encoding)
    # Old DOS programs end a file with Ctrl-Z.
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a"), notes


def decode_text(
    data: bytes, source: str, *, encoding: str | None = None
) -> tuple[str, tuple[Note, ...]]:
    """Decode the bytes of a text file. A byte-order mark outranks `encoding`."""
    asked = requested_codec(encoding) if encoding else None
    codec = _marked_codec(data) or _unmarked_utf16(data[:4096])
    notes: tuple[Note, ...] = ()
    if codec is None and b"\0" not in data:
        if asked is None or data.isascii():
            try:
                return data.decode("utf-8"), ()
            except UnicodeDecodeError:
                pass
        lines = [line for line in data.splitlines() if not line.isascii()]
        codec, notes = choose_encoding(lines, source, requested=asked)
    try:
        text = data.decode(codec, "replace" if notes else "strict") if codec else "\0"
    except UnicodeError:
        raise InputError(
            f"{source} is marked as {codec} but is cut short or holds other text. "
            "Save it again as UTF-8."
        ) from None
    if "\0" in text:
        raise InputError(f"{source} is not a text file. Check that it is the file you meant.")
    return text.lstrip("\ufeff"), notes


def without_mark(data: bytes) -> bytes:
    """Text that begins with a byte-order mark as plain UTF-8; any other as it is."""
    codec = _marked_codec(data)
    return data.decode(codec, "replace").lstrip("\ufeff").encode() if codec else data


def _marked_codec(data: bytes) -> str | None:
    return next((name for mark, name in _MARKS if data.startswith(mark)), None)


def _unmarked_utf16(head: bytes) -> str | None:
    """Digits and separators leave a zero in every other byte."""
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) < max(2, len(head) / 20) or min(even, odd) > max(even, odd) / 5:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def read_toml(path: str | os.PathLike[str]) -> dict[str, Any]:
    """Read a TOML file in any encoding that an editor saves."""
    text, notes = read_text(path)
    name = os.fspath(path)
    if notes:
        # A guessed letter in a rule would make it match nothing, with no way to say so.
        lines = enumerate(text.split("\n"), 1)
        for number, line in lines:
            if not re.sub(r"#[^\"']*$|^\s*#.*", "", line).isascii():
                raise InputError(
                    f"{name}, line {number}: the text is not UTF-8, so its letters are "
                    "uncertain. Save the file as UTF-8."
                )
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError(f"{name} nests too deeply to be read as TOML.") from None
    except ValueError as error:
        raise InputError(_syntax_message(name, text, str(error))) from None


def _syntax_message(name: str, text: str, problem: str) -> str:
    place = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)", problem)
    lines = text.split("\n")
    number = int(place[1]) if place and place[1] else len(text.rstrip().split("\n"))
    line = lines[number - 1].strip()
    cause = problem[: place.start()] if place else problem
    if re.search("[“”‘’„]", line):
        remedy = 'Use straight quotes (").'
    elif re.search(r"=\s*-?\d+,\d", line):
        remedy = "Write decimals with a point."
    else:
        remedy = 'Lines look like name = 12 or name = "text".'
    return f"{name}, line {number}: not valid TOML ({cause}): {line[:80]!r}. {remedy}"
