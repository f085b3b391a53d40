"""What every result has."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, ClassVar

from fuzzyflow_geo.network.rail_network import RailNetwork

if TYPE_CHECKING:
    import folium


class Result(ABC):
    """``str(result)`` is the answer in a sentence or two."""

    # The module of ``report.questions`` that tells this kind of result.
    told_by: ClassVar[str]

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
        """The answer in a sentence or two."""

    @property
    def title(self) -> str:
        """The question, as it heads the command's text."""
        return self.question

    def __str__(self) -> str:
        return self.answer

    def __repr__(self) -> str:
        return f"<{self.question}: {self}>"

    @property
    def unit(self) -> str:
        """What flows count."""
        return self.network.unit

    def explore(self, *, tiles: str | None = None) -> folium.Map:
        """The report as a map, to show in a notebook or to ``save``.

        Parameters
        ----------
        tiles
            The base map, as for ``--tiles``.
        """
        # The one import against the layers' order, which this method's convenience is worth.
        from fuzzyflow_geo.report.page import build_map

        return build_map(self, tiles=tiles)
