"""What the algorithms share that ask about the flow between two stations."""

from __future__ import annotations

from functools import lru_cache
from typing import Any, ClassVar

from .algorithm import Algorithm
from .arguments import extra_arguments, option_arguments
from .ends import add_ends, end_arguments
from .job import Job
from .layer_outputs import LayerOutput, add_layer_output, deliver_layers
from .network_input import NetworkInput, add_layers, add_reading_options

_CORNERS = {"low": "at least", "mode": "most plausibly", "high": "at most"}
# Options of a question, which the command's list of stations does not take.
_QUESTION_FLAGS = (
    *("--demand", "--add", "--target", "--certainty", "--price", "--solver", "--trace"),
    *("--close", "--set-capacity", "--add-capacity", "--add-link", "--scenario"),
    *("--workers", "--scheduler", "--tiles", "--from", "--to"),
)


def corner_labels(stem: str, label: str) -> dict[str, str]:
    return {f"{stem}_{end.upper()}": f"{label}, {words}" for end, words in _CORNERS.items()}


def corners(stem: str, answer: dict[str, Any]) -> dict[str, Any]:
    return {f"{stem}_{end.upper()}": answer["exact"][end] for end in _CORNERS}


class Question(Algorithm):
    """``key`` is also the command that is run."""

    layers: ClassVar[tuple[LayerOutput, ...]]

    def add_own_parameters(self) -> None:
        """What is asked besides the two ends."""

    def figures(self, document: dict[str, Any]) -> dict[str, Any]:
        """The numeric outputs."""
        raise NotImplementedError

    def add_parameters(self) -> None:
        add_layers(self)
        add_ends(self)
        self.add_own_parameters()
        add_reading_options(self)
        for output in self.layers:
            add_layer_output(self, output)

    def read_project(self, parameters: dict[str, Any], context: Any) -> None:
        self._network = NetworkInput(self, parameters, context)

    def work(self, job: Job) -> dict[str, Any]:
        self.refuse_overwriting(job, self._network.files)
        options = [*option_arguments(job), *extra_arguments(job)]
        source = self._network.write(job)
        crs = self._network.lines.source.sourceCrs()

        @lru_cache(maxsize=1)
        def stations() -> list[dict[str, Any]]:
            listing = job.ask(["stations", *source, *_reading_only(options)])
            return list(listing["stations"])

        package = job.folder / "result.gpkg"
        ends = end_arguments(job, crs, stations)
        document, results = self.answer(
            job, [self.key, *source, *ends, *options, f"--out={package}"]
        )
        layers = deliver_layers(job, package, self.layers, crs)
        return {**results, **self.figures(document), **layers}


def _reading_only(options: list[str]) -> list[str]:
    kept, keeping = [], True
    for word in options:
        if word.startswith("--"):
            keeping = word.partition("=")[0] not in _QUESTION_FLAGS
        if keeping:
            kept.append(word)
    return kept
