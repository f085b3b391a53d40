"""One run of an algorithm: its values, its scratch folder, and its calls of the command."""

from __future__ import annotations

import json
import re
from pathlib import Path
from typing import Any, Sequence

from qgis.core import QgsProcessingException, QgsProperty
from qgis.PyQt.QtCore import QDate, QDateTime, QVariant

from .command import HOW_TO_INSTALL, CommandError, run_command
from .parameters import hint_for_flags

_PROGRESS = re.compile(r"progress: (\d+) of (\d+)")
_SCHEMA = 1
_BAD_INPUT, _DOES_NOT_FIT = 2, 3
_LAST_LINES = 12
# Remedies that suit only a terminal.
_IN_QGIS = {
    "add --layer sections.": "export the layer to a new file and choose that.",
    " `fuzzyflow-geo stations` lists them.": " You can also click it on the map.",
    "--map marks them": "the report marks them",
    "with `fuzzyflow-geo import`": "in the report of “Import network”",
}


def plain_value(value: Any, context: Any) -> str:
    """A parameter as text, with no output created, and "" for each of QGIS's kinds of blank."""
    value = getattr(value, "sink", value)
    if isinstance(value, QgsProperty):
        value, _ = value.value(context.expressionContext())
    return as_text(value)


def as_text(value: Any) -> str:
    if isinstance(value, (QDate, QDateTime)):
        return str(value.toString("yyyy-MM-dd"))
    is_null = value is None or (isinstance(value, QVariant) and value.isNull())
    return "" if is_null else str(value)


class Job:
    """``names`` says what to call each scratch file in messages."""

    def __init__(
        self,
        algorithm: Any,
        parameters: dict[str, Any],
        context: Any,
        feedback: Any,
        command: list[str],
        folder: Path,
    ) -> None:
        self.algorithm, self.parameters, self.context = algorithm, parameters, context
        self.feedback, self.command, self.folder = feedback, command, folder
        self.names: dict[str, str] = {}
        self.warnings: list[str] = []

    def is_given(self, name: str) -> bool:
        return bool(plain_value(self.parameters.get(name), self.context))

    def text(self, name: str) -> str:
        return str(self.algorithm.parameterAsString(self.parameters, name, self.context)).strip()

    def ask(self, arguments: Sequence[str]) -> dict[str, Any]:
        """Run the command, log what it says, and return its JSON."""
        said: list[str] = []
        error: list[str] = []

        def hear(line: str) -> None:
            said.append(line)
            progress = _PROGRESS.fullmatch(line)
            if error or line.startswith("error: "):
                error.append(line)
            elif progress:
                self.feedback.setProgress(100 * int(progress[1]) / max(int(progress[2]), 1))
            # Warnings come again in the JSON, and are logged below the answer.
            elif not line.startswith(("warning: ", "Wrote ")):
                self.feedback.pushInfo(self.renamed(line))

        try:
            code, output = run_command(
                [*self.command, *arguments, "--json"], self.folder, hear, self.feedback.isCanceled
            )
        except CommandError as problem:
            raise QgsProcessingException(str(problem)) from None
        if code in (_BAD_INPUT, _DOES_NOT_FIT) and error:
            refusal = self.readable("\n".join(error)[len("error: ") :])
            if not (code == _DOES_NOT_FIT and output and self.algorithm.answers_a_misfit):
                raise QgsProcessingException(refusal)
            self.warnings.append(f"{refusal} The layers and the report show what can be carried.")
        elif code:
            last = "\n".join(said[-_LAST_LINES:])
            remedy = HOW_TO_INSTALL if "No module named" in last else ""
            raise QgsProcessingException(
                f"{self.command[0]} stopped with exit code {code}.\n{last}\n{remedy}".strip()
            )
        return self._document(output)

    def readable(self, message: str) -> str:
        """A message of the command, in terms of the user's layers and the dialog."""
        hint = hint_for_flags(message.replace("--layer sections.", ""), self.algorithm)
        return self.renamed(message) + hint

    def renamed(self, message: str) -> str:
        wording = {**_IN_QGIS, **self.names}
        # One pass, longest first, so that a layer's name is never itself rewritten.
        pattern = "|".join(map(re.escape, sorted(wording, key=len, reverse=True)))
        return re.sub(pattern, lambda match: wording[match[0]], message)

    def _document(self, output: bytes) -> dict[str, Any]:
        try:
            document = dict(json.loads(output))
        except (TypeError, ValueError):
            document = {}
        if document.get("schema") != _SCHEMA:
            raise QgsProcessingException(
                f"{self.command[0]} gave no answer that this plugin can read: it is another "
                f"program, or another version of fuzzyflow-geo. {HOW_TO_INSTALL}"
            )
        return document
