"""What every result has."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

from fuzzyflow_geo.fuzzy.answer import ExactAnswer
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.phrases import with_warnings

if TYPE_CHECKING:
    import folium
    from matplotlib.figure import Figure

Answer = TypeVar("Answer", bound=ExactAnswer)


class Result(ABC):
    """What any question returns. However it is shown, its warnings follow its answer."""

    # The module of ``report.questions`` that tells this kind of result.
    told_by: ClassVar[str]
    # A result that describes the network, and asks nothing of its capacity, has the notes on
    # reading it in its text.
    describes_network: ClassVar[bool] = False

    if TYPE_CHECKING:
        # Declared for the type checker only, as subclasses make them fields or properties.

        @property
        def network(self) -> RailNetwork: ...

        @property
        def arguments(self) -> Mapping[str, Any]:
            """The question's arguments, as a report can quote them."""

    @property
    @abstractmethod
    def command(self) -> str:
        """The command that asks this question."""

    @property
    @abstractmethod
    def question(self) -> str:
        """The question, as a title."""

    @property
    @abstractmethod
    def warnings(self) -> list[str]:
        """What could make this answer differ from the truth, the network's own warnings too."""

    @property
    @abstractmethod
    def answer(self) -> str:
        """The answer in a sentence or two, without the warnings."""

    @property
    def function(self) -> str:
        """The function that asks this question."""
        return self.command

    @property
    def title(self) -> str:
        """The question, as it heads the command's text."""
        return self.question

    @property
    def scope(self) -> str:
        """That the answer is for the spare capacity, if traffic is loaded; otherwise empty."""
        label = self.network.traffic_label
        if not label or self.describes_network:
            return ""
        return f"This is for the spare capacity, on top of the trains of {label}."

    @property
    def headline(self) -> str:
        """The answer as every form tells it."""
        return f"{self.answer} {self.scope}".rstrip()

    @property
    def unit(self) -> str:
        """What flows count."""
        return self.network.unit

    def warned(self, answer: Answer) -> Answer:
        """One of this result's figures, made to show the warnings when it is shown alone."""
        return replace(answer, find_warnings=lambda: self.warnings)

    def __str__(self) -> str:
        return with_warnings(self.headline, self.warnings)

    def __repr__(self) -> str:
        return with_warnings(f"<{self.question}: {self.headline}>", self.warnings, brief=True)

    # The methods below import against the layers' order, which their convenience is worth.

    def _repr_html_(self) -> str:
        from fuzzyflow_geo.report.notebook import result_html

        return result_html(self)

    def plot(self, *, size: tuple[float, float] = (10, 5.6)) -> Figure:
        """Draw a static map, the membership function and the warnings, for a paper or slide.

        Parameters
        ----------
        size
            Width and height in inches.

        Returns
        -------
        matplotlib.figure.Figure
            A notebook shows it, and ``savefig`` writes it. Its first axes are the map.

        Raises
        ------
        InputError
            If matplotlib is missing: install ``fuzzyflow-geo[plot]``.

        Examples
        --------
        >>> ff.max_flow(network, "Kemerovo", "Sokur").plot().savefig("flow.pdf")
        """
        from fuzzyflow_geo.report.plot import plot_result

        return plot_result(self, size)

    def explore(self, *, tiles: str | None = None) -> folium.Map:
        """The report as an interactive map.

        Parameters
        ----------
        tiles
            The base map, as for ``--tiles``.

        Returns
        -------
        folium.Map
            To show in a notebook, to add layers to, or to ``save``.

        Raises
        ------
        InputError
            If ``tiles`` is no known base map or tile address.

        Examples
        --------
        >>> ff.max_flow(network, "Kemerovo", "Sokur").explore().save("flow.html")
        """
        from fuzzyflow_geo.report.page import build_map

        return build_map(self, tiles=tiles)
