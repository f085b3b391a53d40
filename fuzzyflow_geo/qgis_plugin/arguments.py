"""What is filled in on the dialog, as arguments of the command."""

from __future__ import annotations

import shlex

from qgis.core import QgsProcessingException

from .job import Job
from .parameters import EXTRA_LABEL, OPTIONS


def option_arguments(job: Job) -> list[str]:
    """The options that are filled in. With the equals sign, no value can pass for an option."""
    chosen: dict[str, str] = {}
    arguments = []
    for name, option in OPTIONS.items():
        if not job.algorithm.parameterDefinition(name) or not job.is_given(name):
            continue
        value = job.text(name)
        if not value:
            continue
        if option.flag in chosen:
            raise QgsProcessingException(
                f"Fill in “{chosen[option.flag]}” or “{option.label}”, not both."
            )
        chosen[option.flag] = option.label
        arguments.append(f"{option.flag}={value}")
    return arguments


def extra_arguments(job: Job) -> list[str]:
    words = shlex.shlex(job.text("EXTRA"), posix=True)
    # A backslash is part of a Windows path, and # part of a namesake's name.
    words.whitespace_split, words.escape, words.commenters = True, "", ""
    try:
        return list(words)
    except ValueError:
        raise QgsProcessingException(f"“{EXTRA_LABEL}” has an unclosed quote.") from None
