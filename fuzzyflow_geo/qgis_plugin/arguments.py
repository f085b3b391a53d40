"""What is filled in on the dialog, as arguments of the command."""

from __future__ import annotations

import json
import shlex
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingException

from .job import Job, plain_value
from .layer_input import LayerInput
from .options import Kind, Option
from .parameters import EXTRA_LABEL, options_of
from .passwords import holds_password

SEPARATOR = ";"
# Written into the zip from the command's own parser.
READING_FLAGS_FILE = "reading_flags.json"
_TRAFFIC_FLAGS = ("--traffic", "--date")


class OptionInput:
    """The options that are filled in. Made in the main thread, as some are layers."""

    def __init__(self, algorithm: Any, parameters: dict[str, Any], context: Any) -> None:
        values = {name: plain_value(parameters.get(name), context) for name in parameters}
        self._given = {
            name: option
            for name, option in options_of(algorithm).items()
            if values.get(name, "").strip()
        }
        self._layers = {
            name: LayerInput(algorithm, parameters, name, context)
            for name, option in self._given.items()
            if option.kind == Kind.LAYER
        }
        self.files = [
            *(layer.file for layer in self._layers.values() if layer.file),
            *(Path(values[name]) for name, one in self._given.items() if one.kind == Kind.FILE),
        ]

    def write(self, job: Job) -> list[str]:
        """Return the arguments. With the equals sign, no value can pass for an option."""
        chosen: dict[str, str] = {}
        arguments = []
        for name, option in self._given.items():
            if option.flag in chosen and option.flag != "--traffic":
                raise QgsProcessingException(
                    f"Fill in “{chosen[option.flag]}” or “{option.label}”, not both."
                )
            chosen[option.flag] = option.label
            arguments += [f"{option.flag}={value}" for value in self._values(job, name, option)]
        return [*arguments, *_extra_arguments(job)]

    def _values(self, job: Job, name: str, option: Option) -> list[str]:
        if option.kind == Kind.LAYER:
            return [str(self._layers[name].write_table(job, option.flag.lstrip("-")))]
        if option.kind == Kind.TICK:
            return [option.detail] * job.algorithm.parameterAsBoolean(
                job.parameters, name, job.context
            )
        if option.kind in (Kind.DATE, Kind.CHOICE):
            # As typed: QGIS would turn a faulty one into the default.
            return [plain_value(job.parameters[name], job.context)]
        return parts_of(job.text(name)) if option.kind == Kind.LIST else [job.text(name)]


def parts_of(text: str) -> list[str]:
    return [part.strip() for part in text.split(SEPARATOR) if part.strip()]


def for_listing_stations(arguments: list[str]) -> list[str]:
    """Those that say how to read the network. Traffic moves no station, and is slow to load."""
    reading = json.loads(Path(__file__).with_name(READING_FLAGS_FILE).read_bytes())
    kept, skips_value = [], False
    for word in arguments:
        if word.startswith("--"):
            flag, equals, _ = word.partition("=")
            is_kept = flag in reading and flag not in _TRAFFIC_FLAGS
            skips_value = not is_kept and not equals
        else:
            is_kept, skips_value = not skips_value, False
        if is_kept:
            kept.append(word)
    return kept


def _extra_arguments(job: Job) -> list[str]:
    lexer = shlex.shlex(job.text("EXTRA"), posix=True)
    # A backslash is part of a Windows path, and # part of a namesake's name.
    lexer.whitespace_split, lexer.escape, lexer.commenters = True, "", ""
    try:
        words = list(lexer)
    except ValueError:
        raise QgsProcessingException(f"“{EXTRA_LABEL}” has an unclosed quote.") from None
    if any("postg" in word.lower() and holds_password(word) for word in words):
        raise QgsProcessingException(
            f"“{EXTRA_LABEL}” holds a database's password, which other users of this computer "
            "could see. Add the table to the project, and choose it as a layer."
        )
    return words
