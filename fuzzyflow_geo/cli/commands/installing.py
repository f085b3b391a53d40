"""``qgis-plugin`` and ``completion``, which hand out something to install."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from fuzzyflow_geo.cli import console
from fuzzyflow_geo.cli.command import PROGRAM, Command


def _add_plugin(parser: ArgumentParser) -> None:
    parser.add_argument("-o", "--out", required=True, metavar="FILE", help="the zip to write")


def _plugin(args: Namespace) -> None:
    from fuzzyflow_geo.cli.plugin_zip import write_plugin_zip

    write_plugin_zip(args.out)
    console.tell(
        f"Wrote {args.out}. In QGIS: Plugins > Manage and Install Plugins > Install from ZIP."
    )


def _add_completion(parser: ArgumentParser) -> None:
    parser.add_argument("shell", choices=("bash", "zsh", "fish", "powershell"))


def _completion(args: Namespace) -> None:
    from argcomplete.shell_integration import shellcode

    print(shellcode([PROGRAM], shell=args.shell))


COMMANDS = (
    Command(
        "qgis-plugin",
        "build the QGIS plugin, for Install from ZIP",
        ("qgis-plugin -o plugin.zip",),
        _add_plugin,
        _plugin,
    ),
    Command(
        "completion",
        "print the script that sets up tab completion",
        ("completion bash",),
        _add_completion,
        _completion,
    ),
)
