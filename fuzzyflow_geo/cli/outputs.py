"""Checking where results will go before any work is done, and then delivering them."""

from __future__ import annotations

import os
from argparse import Namespace
from dataclasses import fields
from pathlib import Path

from fuzzyflow_geo.analysis.result import Result
from fuzzyflow_geo.cli import console
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.atomic import check_output
from fuzzyflow_geo.paths import typed_path
from fuzzyflow_geo.report.detail import Detail
from fuzzyflow_geo.report.export_layers import Layers
from fuzzyflow_geo.report.exports import check_export, holds_context, write_layers
from fuzzyflow_geo.report.telling import as_json, as_text, layers_of
from fuzzyflow_geo.secrets import shell_line

_INPUT_OPTIONS = (
    "source",
    "stations",
    "table",
    "profile",
    "boundary",
    "scenario",
    "close",
    "pairs",
    "between",
    "demands",
    "traffic",
)


def check_outputs(args: Namespace) -> None:
    given = [getattr(args, option, None) or [] for option in _INPUT_OPTIONS]
    names = [name for value in given for name in ([value] if isinstance(value, str) else value)]
    inputs = [name for name in names if os.path.exists(typed_path(name))]  # noqa: PTH110
    for path in filter(None, (args.out, args.map)):
        check_output(path, inputs=inputs)
    if args.out:
        check_export(args.out)
    if args.map:
        from fuzzyflow_geo.report.tiles import check_tiles

        if Path(args.map).suffix.lower() not in (".html", ".htm"):
            raise InputError(f"{args.map}: the report is a web page. End the name with .html.")
        check_tiles(args.tiles)


def write_files(result: Result, args: Namespace) -> None:
    if args.out:
        export(
            layers_of(result, with_context=holds_context(args.out)), args.out, result.network.inputs
        )
    write_map(result, args)


def write_map(result: Result, args: Namespace) -> None:
    if args.map:
        from fuzzyflow_geo.report.page import write_page
        from fuzzyflow_geo.report.tiles import tiles_warnings

        write_page(result, args.map, tiles=args.tiles, command=shell_line(args.argv))
        console.tell(f"Wrote {args.map}")
        console.warn(tiles_warnings(args.tiles))


def export(layers: Layers, path: str, inputs: tuple[Path, ...]) -> None:
    remarks = write_layers(layers, path, inputs)
    console.tell("\n".join([f"Wrote {path}", *remarks]))


def detail_of(args: Namespace) -> Detail:
    return Detail(**{part.name: getattr(args, part.name, False) for part in fields(Detail)})


def show(result: Result, args: Namespace) -> None:
    if args.json:
        console.show_json(as_json(result, detail_of(args)))
    else:
        console.show(as_text(result, detail_of(args)))
    console.warn(result.warnings)


def deliver(result: Result, args: Namespace) -> None:
    write_files(result, args)
    show(result, args)
