"""What the algorithms share that ask a question of a network and give layers."""

from __future__ import annotations

from functools import lru_cache
from typing import Any, Callable, ClassVar

from .algorithm import Algorithm
from .arguments import for_listing_stations
from .ends import add_ends, end_arguments
from .job import Job
from .layer_outputs import LayerOutput, add_layer_output, deliver_layers
from .network_input import NetworkInput, add_layers, add_reading_options
from .options import SCENARIO_OPTIONS
from .parameters import add_options

_CORNERS = {"low": "at least", "mode": "most plausibly", "high": "at most"}
FIT_LABELS = {
    "POSSIBILITY": "Could it fit? 0 is in no case, 1 is most plausibly",
    "NECESSITY": "Is it sure to fit? 1 is in every case",
}


def corner_labels(stem: str, label: str) -> dict[str, str]:
    return {f"{stem}_{end.upper()}": f"{label}, {words}" for end, words in _CORNERS.items()}


def corners(stem: str, answer: dict[str, Any]) -> dict[str, Any]:
    return {f"{stem}_{end.upper()}": answer["exact"][end] for end in _CORNERS}


def fit(document: dict[str, Any]) -> dict[str, Any]:
    return {name: document["demand"][name.lower()] for name in FIT_LABELS}


class Question(Algorithm):
    """``needed_options`` and ``own_options`` are what is asked besides the two ends."""

    layers: ClassVar[tuple[LayerOutput, ...]]
    needed_options: ClassVar[tuple[str, ...]] = ()
    own_options: ClassVar[tuple[str, ...]] = ()

    @property
    def command(self) -> str:
        return self.key

    def add_question(self) -> None:
        add_ends(self)
        add_options(self, *self.needed_options, optional=False)
        add_options(self, *self.own_options, "MAX_DETOUR", *SCENARIO_OPTIONS)

    def question_arguments(self, job: Job, stations: Callable[[], Any]) -> list[str]:
        return end_arguments(job, self._network.lines.source.sourceCrs(), stations)

    def figures(self, document: dict[str, Any]) -> dict[str, Any]:
        """The numeric outputs."""
        raise NotImplementedError

    def add_parameters(self) -> None:
        add_layers(self)
        self.add_question()
        add_reading_options(self)
        for output in self.layers:
            add_layer_output(self, output)

    def read_project(self, parameters: dict[str, Any], context: Any) -> None:
        self._network = NetworkInput(self, parameters, context)

    def work(self, job: Job) -> dict[str, Any]:
        self.refuse_overwriting(job, self._network.files)
        options = self.options.write(job)
        source = self._network.write(job)

        @lru_cache(maxsize=1)
        def stations() -> list[dict[str, Any]]:
            listing = job.ask(["stations", *source, *for_listing_stations(options)])
            return list(listing["stations"])

        package = job.folder / "result.gpkg"
        asked = self.question_arguments(job, stations)
        document, results = self.answer(
            job, [self.command, *source, *asked, *options, f"--out={package}"]
        )
        figures = self.figures(document)
        layers = deliver_layers(job, package, self.layers, self._network.lines.source.sourceCrs())
        return {**results, **figures, **layers}
