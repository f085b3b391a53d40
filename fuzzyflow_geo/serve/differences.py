"""How a scenario's network differs from the one that the page holds already."""

from __future__ import annotations

from dataclasses import fields

import numpy as np

from fuzzyflow_geo.arrays import Ints
from fuzzyflow_geo.network.columns import as_text
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.values.section_values import Values
from fuzzyflow_geo.report.map.corridor_data import corridor_figures, corridor_places
from fuzzyflow_geo.report.map.grid import Grid
from fuzzyflow_geo.report.map.network_data import section_figures
from fuzzyflow_geo.report.map.packing import Json, coded


def differences(held: RailNetwork, changed: RailNetwork, grid: Grid) -> Json:
    """For each table, the ``figures`` of its changed ``rows``, and what else its new rows have.

    ``assets/serve-patch.js`` applies them.
    """
    track = changed.lines.track
    new_sections = np.arange(held.lines.track.section_count, track.section_count)
    sections = np.append(_changed_sections(held.lines.values, changed.lines.values), new_sections)
    corridors = np.setdiff1d(changed.corridors.of_section[sections], [-1])
    if not len(sections):
        return {}
    new_ids = as_text(changed.lines.ids.iloc[len(held.lines.ids) :]).to_numpy(dtype=object)
    new_corridors = np.arange(len(held.corridors), len(changed.corridors))
    return {
        "sections": {
            "rows": sections,
            "figures": section_figures(changed, sections),
            "added": grid.shapes(track.xy, track.starts, new_sections) | {"lineId": coded(new_ids)},
        },
        "corridors": {
            "rows": corridors,
            "figures": corridor_figures(changed, corridors),
            "added": corridor_places(changed, grid, new_corridors),
        },
    }


def _changed_sections(held: Values, changed: Values) -> Ints:
    count = len(held.forward)
    differs = np.zeros(count, dtype=bool)
    for column in fields(Values):
        old, new = getattr(held, column.name), getattr(changed, column.name)[..., :count]
        unlike = old != new
        if old.dtype.kind == "f":
            unlike &= ~(np.isnan(old) & np.isnan(new))
        differs |= np.atleast_2d(unlike).any(axis=0)
    return np.flatnonzero(differs)
