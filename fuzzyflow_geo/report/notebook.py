"""Results and networks as a notebook shows them: plain HTML that takes the notebook's colours."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape

import pandas as pd

from fuzzyflow_geo.analysis.result import Result
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.phrases import counted, distance, figure, harmless, listed
from fuzzyflow_geo.report.teller import teller_of

_ROWS = 5
_WARNING = "margin:.4em 0;padding:.3em .7em;border-left:4px solid #e0890b;background:#e0890b22"
_CELL = "padding:.15em .7em;text-align:"


def result_html(result: Result) -> str:
    tables = [
        _preview(name, getattr(result, name), columns)
        for name, columns in teller_of(result).tables.items()
    ]
    hint = "<p><small><code>.explore()</code> and <code>.plot()</code> draw the map.</small></p>"
    return _card(result.question, result.headline, result.warnings, result.network, [*tables, hint])


def network_html(network: RailNetwork) -> str:
    lines = network.lines
    count, assumed = lines.whole_count(), lines.whole_count(~lines.values.capacity_given)
    summary = (
        f"{counted(count, 'section')}, {distance(lines.track.length.sum())} in all, and "
        f"{counted(len(network.station_set), 'station')}. Capacity in {network.unit} is given for "
        f"{count - assumed:,} and assumed for {counted(assumed, 'section')}."
    )
    names = listed(network.station_set.names, 8)
    stations = [f"<p>Stations: {_text(names)}.</p>"] if names else []
    return _card("Rail network", summary, network.warnings, network, stations)


def _card(
    title: str, summary: str, warnings: list[str], network: RailNetwork, body: list[str]
) -> str:
    parts = [f"<p><b>{_text(title)}</b><br>{_text(summary)}</p>"]
    parts += [f'<div style="{_WARNING}"><b>Warning:</b> {_text(text)}</div>' for text in warnings]
    parts += body
    if notes := network.notes:
        items = "".join(f"<li>{_text(note)}</li>" for note in notes)
        parts.append(
            f"<details><summary>{counted(len(notes), 'note')}</summary><ul>{items}</ul></details>"
        )
    # The classes keep MathJax from reading dollar signs in names as mathematics.
    opening = '<div class="tex2jax_ignore mathjax_ignore" style="max-width:70em;overflow-x:auto">'
    return f"{opening}{''.join(parts)}</div>"


def _preview(name: str, table: pd.DataFrame, wanted: Sequence[str]) -> str:
    if table.empty:
        return ""
    shown = table[[column for column in wanted if column in table]].head(_ROWS)
    sides = ["right" if kind.kind in "fi" else "left" for kind in shown.dtypes]

    def row(tag: str, cells: Iterable[object]) -> str:
        return "".join(
            f'<{tag} style="{_CELL}{side}">{_text(_worded(cell))}</{tag}>'
            for cell, side in zip(cells, sides, strict=True)
        )

    rows = "".join(f"<tr>{row('td', cells)}</tr>" for cells in shown.itertuples(index=False))
    size = counted(len(table), "row") + f", the first {_ROWS} shown" * (len(table) > _ROWS)
    return (
        f"<p><code>.{name}</code> <small>{size}</small></p>"
        f"<table><thead><tr>{row('th', shown.columns)}</tr></thead><tbody>{rows}</tbody></table>"
    )


def _worded(cell: object) -> str:
    if isinstance(cell, list):
        return listed(cell, 4)
    if pd.isna(cell):
        return ""
    return figure(cell) if isinstance(cell, float) else str(cell)


def _text(text: str) -> str:
    return escape(harmless(text))
