"""The choices that turn layers into a network."""

from __future__ import annotations

from dataclasses import dataclass, field

from fuzzyflow_geo.fuzzy.text import DEFAULT_UNIT, Notation
from fuzzyflow_geo.network.values.fuzzy_columns import FuzzyInput, ValueTable
from fuzzyflow_geo.network.values.profile import Profile

DEFAULT_SNAP = 1.0
DEFAULT_STATION_RADIUS = 200.0


@dataclass(frozen=True)
class BuildOptions:
    """None means the usual column or value, or for a saved network what it was saved with."""

    capacity: FuzzyInput | None = None
    cost: FuzzyInput | None = None
    direction: str | None = None
    throughput: FuzzyInput | None = None
    id_field: str | None = None
    name_field: str | None = None
    notation: Notation = field(default_factory=Notation)
    profile: Profile | None = None
    table: ValueTable | None = None
    snap: float | None = None
    station_radius: float | None = None
    unit: str | None = None
    tracks: str | int | None = None
    drawn: str | None = None

    @property
    def profile_unit(self) -> str:
        return self.profile.unit if self.profile else DEFAULT_UNIT
