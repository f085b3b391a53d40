"""Any result as text, JSON or layers."""

from __future__ import annotations

from fuzzyflow_geo.analysis.result import Result
from fuzzyflow_geo.phrases import counted
from fuzzyflow_geo.report.detail import Detail
from fuzzyflow_geo.report.export_layers import Layers
from fuzzyflow_geo.report.json_form import SCHEMA, Json
from fuzzyflow_geo.report.teller import teller_of
from fuzzyflow_geo.report.terminal import bullets


def as_text(result: Result, detail: Detail) -> str:
    """The question, the answer, and tables. Warnings are left to the caller."""
    lines = [result.title, result.headline, *teller_of(result).text(result, detail)]
    if result.describes_network:
        lines += bullets("Notes", result.network.notes)
    elif count := len(result.network.notes):
        lines.append(
            f"\n`import`, --map and --json give {counted(count, 'note')} on reading the data."
        )
    return "\n".join(lines)


def as_json(result: Result, detail: Detail) -> Json:
    """Plain lists, dicts, text and numbers. What is infinite or unknown is None."""
    return {
        "schema": SCHEMA,
        "problem": result.command,
        "unit": result.unit,
        "traffic": result.network.traffic_label or None,
        "answer": result.headline,
        **teller_of(result).json(result, detail),
        "warnings": result.warnings,
        "notes": result.network.notes,
    }


def layers_of(result: Result, *, with_context: bool) -> Layers:
    return teller_of(result).layers(result, with_context)
