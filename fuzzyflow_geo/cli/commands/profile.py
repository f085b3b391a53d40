"""``profile``."""

from __future__ import annotations

import os
from argparse import ArgumentParser, Namespace

from fuzzyflow_geo.cli import console
from fuzzyflow_geo.cli.command import Command
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.rating import DEFAULT_PROFILE, PROFILE_NAMES


def _add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "name",
        nargs="?",
        default=DEFAULT_PROFILE,
        choices=PROFILE_NAMES,
        metavar="NAME",
        help=f"the kind of railway: {', '.join(PROFILE_NAMES)}",
    )
    parser.add_argument("-o", "--out", metavar="FILE", help="write it to this file")


def _profile(args: Namespace) -> None:
    from fuzzyflow_geo.io.atomic import atomic_output
    from fuzzyflow_geo.network.values.profile import profile_text

    if not args.out:
        console.show(profile_text(args.name).rstrip())
        return
    if os.path.lexists(args.out):
        raise InputError(
            f"{args.out} exists, and may hold your edits. Choose another name, or delete it."
        )
    with atomic_output(args.out) as temporary:
        temporary.write_text(profile_text(args.name), encoding="utf-8")
    console.tell(f"Wrote {args.out}")


COMMANDS = (
    Command(
        "profile",
        "print a capacity profile, for editing",
        ("profile -o profile.toml", "profile suburban"),
        _add_arguments,
        _profile,
    ),
)
