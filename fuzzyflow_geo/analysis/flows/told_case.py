"""A solved case with all that is told of it, each part found when it is first asked for."""

from __future__ import annotations

from functools import cached_property

import pandas as pd

from fuzzyflow_geo.analysis.flows.case_flow import CaseFlow, solve_case
from fuzzyflow_geo.analysis.flows.corridor_case import CorridorCase
from fuzzyflow_geo.analysis.flows.corridor_rows import Row
from fuzzyflow_geo.analysis.flows.detours import Detour
from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.analysis.flows.limits import Limit, find_limits, whole_corridors
from fuzzyflow_geo.analysis.flows.routes import Route, by_corridor, find_routes


class ToldCase:
    def __init__(self, journey: Journey, solved: CaseFlow) -> None:
        self._journey, self.solved = journey, solved

    @cached_property
    def corridors(self) -> CorridorCase:
        return CorridorCase(self._journey.network, self.solved)

    @cached_property
    def routes(self) -> list[Route]:
        """Track by track."""
        return find_routes(self._journey, self.solved)

    @cached_property
    def corridor_routes(self) -> list[Route]:
        return by_corridor(self._journey.network, self.routes)

    @cached_property
    def detour(self) -> Detour | None:
        return Detour.of(self.corridor_routes)

    @cached_property
    def fullest(self) -> ToldCase:
        """The maximum flow at this level, whose bottlenecks a demand shares."""
        if self.solved.demand is None or not self.solved.fits:
            return self
        return ToldCase(self._journey, solve_case(self._journey, None, self.solved.level))

    @cached_property
    def limits(self) -> list[Limit]:
        fullest = self.fullest
        return find_limits(self._journey, self.corridors, fullest.corridors, fullest.routes)

    @cached_property
    def corridor_table(self) -> tuple[pd.DataFrame, list[Row]]:
        count, cut = len(self._journey.network.corridors), [at for at in self.limits if at.in_cut]
        return self.corridors.table(
            whole_corridors(self.limits, count), whole_corridors(cut, count)
        )
