"""The view of the corridors: their tracks and capacities, or with traffic how full they are."""

from __future__ import annotations

from dataclasses import asdict

import numpy as np

from fuzzyflow_geo.analysis.listing.result import CorridorsResult
from fuzzyflow_geo.analysis.listing.summary import (
    amount_text,
    length_text,
    range_text,
    share_text,
)
from fuzzyflow_geo.analysis.listing.use import Use
from fuzzyflow_geo.arrays import Ints
from fuzzyflow_geo.network.corridors.names import tracks_wording
from fuzzyflow_geo.phrases import degree
from fuzzyflow_geo.report.map import blocks as block
from fuzzyflow_geo.report.map.blocks import View
from fuzzyflow_geo.report.map.grid import Grid, box_around
from fuzzyflow_geo.report.map.packing import Json, coded
from fuzzyflow_geo.report.map.utilisation_names import main_stations
from fuzzyflow_geo.report.map.utilisation_themes import Theme, themes_of
from fuzzyflow_geo.solvers.chains import Chains

MOST_ROWS = 500
_MOSTLY = 0.75
_CASES = (
    ("Pessimistic", "The least capacity", " and the most trains"),
    ("Most plausible", "The likeliest capacity", " and trains"),
    ("Optimistic", "The most capacity", " and the fewest trains"),
)


def corridors_view(result: CorridorsResult, grid: Grid) -> View:
    network, use, journey = result.network, result.use, result.journey
    corridors, themes = network.corridors, themes_of(result)
    own: Json = {
        "chosen": result.chosen,
        "themes": [_theme_data(result, theme) for theme in themes],
        "mainStations": main_stations(result),
    }
    extra: Json = {"utilisation": own}
    headline, framed = [], result.chosen
    if use and len(result.fullest.members):
        own |= _use_data(use, result.chosen)
        headline.append(_fullest_figures(result, use))
        # A timetable may cover only a corner of the network.
        busy = result.fullest.members
        if not journey and corridors.length[busy].sum() < _MOSTLY * corridors.length[framed].sum():
            framed = busy
    if journey:
        extra |= {"origins": journey.origins, "destinations": journey.destinations}
    cases = [
        {"name": name, "meaning": capacity + trains * bool(use)}
        for name, capacity, trains in _CASES
    ]
    cells = grid.of_sections(corridors.sections_of(framed)) if len(framed) else grid.vertices
    blocks = [{"type": "mileage", "key": "mileage"}, _list(result, themes[0])]
    stations = [*journey.origins, *journey.destinations] if journey else []
    return View(headline, blocks, box_around(cells), cases, stations, extra)


def _theme_data(result: CorridorsResult, theme: Theme) -> Json:
    chosen = result.chosen
    length = result.network.corridors.length[chosen]
    metres = [np.bincount(row[chosen], length, len(theme.bands)).tolist() for row in theme.band]
    return {
        "name": theme.name,
        "title": theme.title,
        "bands": list(map(asdict, theme.bands)),
        "band": list(theme.band),
        "widths": coded(theme.widths),
        "lengths": [[(own, length_text(own)) for own in row] for row in metres],
        "halo": theme.halo and asdict(theme.halo) | {"corridors": chosen[theme.in_halo[chosen]]},
    }


def _use_data(use: Use, chosen: Ints) -> Json:
    """What a popup adds to a corridor's own figures, and what the widest line stands for."""
    most = float(np.nanmax(use.traffic[1, chosen]))
    loads, position = np.unique(
        np.nan_to_num([*use.share, use.possibly_over], nan=-1, posinf=np.inf),
        axis=1,
        return_inverse=True,
    )
    texts = [
        None if over < 0 else [range_text(np.array(share), shares=True), degree(round(over, 3))]
        for *share, over in loads.T.tolist()
    ]
    return {
        "use": {"codes": position.ravel(), "values": texts},
        "mostTrains": amount_text(most),
    }


def _fullest_figures(result: CorridorsResult, use: Use) -> Json:
    shares = map(share_text, use.share[:, result.fullest.members[0]])
    captions = ("at least", "most plausibly", "at most")
    return block.figures_block(
        "Use of the fullest corridor", list(zip(shares, captions, strict=True))
    )


def _list(result: CorridorsResult, theme: Theme) -> Json:
    use = result.use
    shown, count = result.leading(MOST_ROWS)
    first = shown.members[shown.starts[:-1]]
    rows = _rows(result, shown)
    note = f"Capacity in {result.unit}, for both directions together."
    if use:
        share = np.nan_to_num(use.share[:, first], posinf=np.inf)
        scale = float(share[np.isfinite(share)].max(initial=1).clip(max=2))
        for row, corridor in zip(rows, first.tolist(), strict=True):
            row |= _use_row(result, use, corridor, scale, row["detail"])
        note = "Bars run from optimistic to pessimistic; the tick is 100%."
    for row, band in zip(rows, theme.likeliest[first].tolist(), strict=True):
        row["style"] = f"{theme.name}{band}"
    title = "Along the way" if result.journey else "Fullest corridors" if use else "Longest lines"
    return block.rows_block("corridors", title, rows, note=note, first=8, leftOut=count - len(rows))


def _rows(result: CorridorsResult, rows: Chains) -> list[Json]:
    capacities, table = result.capacities, result.table(rows)
    members = np.split(rows.members, rows.starts[1:-1])
    return [
        {
            "title": [label],
            "detail": f"{tracks_wording(own['tracks'])}, {length_text(own['length_m'])}",
            "more": f"{own['cap_source'].capitalize()}: {own['cap_basis']}",
            "value": amount_text(own["capacity"]),
            "caption": _span(amount_text(own["cap_min"]), amount_text(own["cap_max"])),
            "corridors": corridors.tolist(),
            "facts": [
                ("Capacity", f"{range_text(capacities.bounds[:, corridors[0]])} {result.unit}"),
                (own["cap_source"].capitalize(), own["cap_basis"]),
            ],
        }
        for label, own, corridors in zip(
            result.labels(rows), table.to_dict("records"), members, strict=False
        )
    ]


def _use_row(result: CorridorsResult, use: Use, corridor: int, scale: float, size: str) -> Json:
    share, capacities, unit = use.share[:, corridor], result.capacities, result.unit
    if np.isnan(share[1]):
        return {"value": "?", "caption": "traffic unknown"}
    capacity, traffic = capacities.bounds[:, corridor], use.traffic[:, corridor]
    over = degree(round(use.possibly_over[corridor], 3))
    low, mode, high = map(share_text, share)
    spread = f" ({low.rstrip('%')}–{high.rstrip('%')})" * bool(low != high and share[2] < np.inf)
    source = "given" if capacities.given[corridor] else "assumed"
    return {
        "detail": f"{amount_text(traffic[1])} of {amount_text(capacity[1])} {unit}, {source}",
        "more": size + f" · possibly over: {over}" * (over != "0"),
        "value": mode,
        "caption": _span(low, high),
        "labels": [high, mode + spread, low],
        "bar": [*(share / scale).clip(max=1).tolist(), 1 / scale],
        "facts": [
            ("Use", range_text(share, shares=True)),
            ("Possibly over (0 to 1)", over),
            ("Traffic today", f"{range_text(traffic)} {unit}"),
            ("Capacity", f"{range_text(capacity)} {unit}, {source}"),
            ("Based on", capacities.basis[corridor]),
            ("Spare", f"{range_text(use.spare[:, corridor])} {unit}"),
        ],
    }


def _span(low: str, high: str) -> str:
    return "" if low == high else f"{low} to {high}"
