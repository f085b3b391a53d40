"""The commands that hand out a file to set something up."""

from __future__ import annotations

import os
from argparse import Namespace

from fuzzyflow_geo.cli import console
from fuzzyflow_geo.cli.parser import PROGRAM
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.atomic import atomic_output


def profile(args: Namespace) -> None:
    from fuzzyflow_geo.network.values.profile import default_profile_text

    if not args.out:
        console.show(default_profile_text().rstrip())
        return
    if os.path.lexists(args.out):
        raise InputError(
            f"{args.out} exists, and may hold your edits. Choose another name, or delete it."
        )
    with atomic_output(args.out) as temporary:
        temporary.write_text(default_profile_text(), encoding="utf-8")
    console.tell(f"Wrote {args.out}")


def qgis_plugin(args: Namespace) -> None:
    from fuzzyflow_geo.cli.plugin_zip import write_plugin_zip

    write_plugin_zip(args.out)
    console.tell(
        f"Wrote {args.out}. In QGIS: Plugins > Manage and Install Plugins > Install from ZIP."
    )


def completion(args: Namespace) -> None:
    from argcomplete.shell_integration import shellcode

    print(shellcode([PROGRAM], shell=args.shell))
