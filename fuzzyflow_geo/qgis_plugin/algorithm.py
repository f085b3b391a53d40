"""What every algorithm shares: finding the command, the report and the answer in words."""

from __future__ import annotations

import shutil
import tempfile
from pathlib import Path
from typing import Any, ClassVar

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingException,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingParameterFileDestination,
    QgsProcessingUtils,
)
from qgis.PyQt.QtGui import QIcon

from .arguments import OptionInput
from .command import CommandError, find_command
from .job import Job, plain_value
from .parameters import add_extra

COMMAND_SETTING = "FUZZYFLOW_GEO_COMMAND"
ICON = str(Path(__file__).with_name("icon.svg"))


class Algorithm(QgsProcessingAlgorithm):
    """A subclass's docstring is its help. ``numbers`` has the label of each numeric output.

    With ``answers_a_misfit``, the command writes its outputs even where a demand does not fit.
    """

    key: ClassVar[str]
    title: ClassVar[str]
    numbers: ClassVar[dict[str, str]]
    answers_a_misfit: ClassVar[bool] = False

    def add_parameters(self) -> None:
        raise NotImplementedError

    def read_project(self, parameters: dict[str, Any], context: Any) -> None:
        """Take what is needed from the project, while still in the main thread."""
        raise NotImplementedError

    def work(self, job: Job) -> dict[str, Any]:
        raise NotImplementedError

    def name(self) -> str:
        return self.key

    def displayName(self) -> str:
        return self.title

    def shortHelpString(self) -> str:
        return "\n".join(" ".join(part.split()) for part in str(self.__doc__).split("\n\n"))

    def tags(self) -> list[str]:
        return ["railway", "train", "capacity", "network", "bottleneck", "fuzzy", "gtfs", "traffic"]

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def svgIconPath(self) -> str:
        return ICON

    def createInstance(self) -> Algorithm:
        return type(self)()

    def initAlgorithm(self, configuration: Any = None) -> None:
        self.add_parameters()
        add_extra(self)
        self.addParameter(
            QgsProcessingParameterFileDestination(
                "REPORT",
                f"{self.title.partition(':')[0]}: report",
                "HTML files (*.html)",
                optional=True,
            )
        )
        self.addOutput(QgsProcessingOutputString("ANSWER", "The answer in words"))
        self.addOutput(QgsProcessingOutputString("WARNINGS", "Warnings, one to a line"))
        for name, label in self.numbers.items():
            self.addOutput(QgsProcessingOutputNumber(name, label))

    def prepareAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> bool:
        # Raised later: QGIS would add a traceback to an error from here.
        self._refusal = ""
        try:
            self._command = find_command(ProcessingConfig.getSetting(COMMAND_SETTING) or "")
            self.options = OptionInput(self, parameters, context)
            self.read_project(parameters, context)
        except (CommandError, QgsProcessingException) as error:
            self._refusal = str(error)
        return True

    def processAlgorithm(
        self, parameters: dict[str, Any], context: Any, feedback: Any
    ) -> dict[str, Any]:
        if self._refusal:
            raise QgsProcessingException(self._refusal)
        folder = Path(tempfile.mkdtemp(dir=QgsProcessingUtils.tempFolder()))
        job = Job(self, parameters, context, feedback, self._command, folder)
        try:
            return self.work(job)
        finally:
            # Last, where they are seen; and after a failure too, which a filter may explain.
            for warning in job.warnings:
                feedback.pushWarning(warning)
            shutil.rmtree(folder, ignore_errors=True)

    def answer(self, job: Job, arguments: list[str]) -> tuple[dict[str, Any], dict[str, Any]]:
        """Run the command. Return its JSON, and the outputs that every algorithm has."""
        results = {}
        if job.is_given("REPORT"):
            results["REPORT"] = self.parameterAsFileOutput(job.parameters, "REPORT", job.context)
            arguments = [*arguments, f"--map={results['REPORT']}"]
        document = job.ask(arguments)
        for note in document["notes"]:
            job.feedback.pushDebugInfo(job.renamed(note))
        answer = job.renamed(document["answer"])
        job.feedback.pushInfo(answer)
        job.warnings += map(job.readable, document["warnings"])
        return document, {
            **results,
            "ANSWER": answer,
            "WARNINGS": "\n".join(job.warnings),
        }

    def refuse_overwriting(self, job: Job, inputs: list[Path]) -> None:
        """The command sees only copies of the inputs, so it cannot guard them itself."""
        for output in self.destinationParameterDefinitions():
            value = plain_value(job.parameters.get(output.name()), job.context)
            if any(_same_file(value, file) for file in (*inputs, *self.options.files)):
                raise QgsProcessingException(
                    f"“{output.description()}” would overwrite the input {value}. "
                    "Choose another file."
                )


def _same_file(text: str, file: Path) -> bool:
    try:
        return file.samefile(text)
    except (OSError, ValueError):  # not a file at all, or not yet
        return False
