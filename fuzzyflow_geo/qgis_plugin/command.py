"""Finding the command, and running it as a process of its own. Nothing here needs QGIS."""

from __future__ import annotations

import json
import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import Callable, Mapping, Sequence

PROGRAM = "fuzzyflow-geo"
# Written into the zip: the arguments that start the command which built it.
LOCATION_FILE = "command.json"
HOW_TO_INSTALL = (
    "Install it outside QGIS, with Python 3.11 or later: `pipx install FOLDER` or `pipx install "
    "git+URL`, giving the project's folder or git URL (it is not on PyPI, so never install it by "
    "name). Then give the command's full path under Settings > Options > Processing > Providers > "
    "fuzzyflow-geo, or build the plugin again with `fuzzyflow-geo qgis-plugin -o plugin.zip`."
)
# What QGIS sets for its own Python and libraries would break the command's, or shift its datums.
_QGIS_VARIABLES = (
    *("PYTHON", "__PYVENV_", "GDAL_", "OGR_", "CPL_", "PROJ_", "GEOS_", "GEOTIFF_"),
    *("QGIS_", "QT_", "OSGEO4W_", "LD_LIBRARY_PATH", "LD_PRELOAD", "DYLD_"),
)
_POLL_SECONDS = 0.1
_GRACE_POLLS = 10


class CommandError(Exception):
    """The command is missing, failed or was cancelled. The message is for the user."""


def find_command(setting: str) -> list[str]:
    """The setting's command; without one, the command that built the plugin, or that on PATH."""
    setting = setting.strip().strip('"')
    if setting:
        found = shutil.which(os.path.expanduser(setting))  # noqa: PTH111 (Path's own may raise)
        # Windows would hand a batch file's arguments to a shell.
        if not found or found.lower().endswith((".bat", ".cmd")):
            raise CommandError(
                f"The setting for the {PROGRAM} command names {setting}, which is not a program. "
                + HOW_TO_INSTALL
            )
        return [found]
    location = Path(__file__).with_name(LOCATION_FILE)
    built_by: list[str] = json.loads(location.read_bytes()) if location.is_file() else []
    if built_by and Path(built_by[0]).is_file():
        return built_by
    found = shutil.which(f"{PROGRAM}.exe" if os.name == "nt" else PROGRAM)
    if not found:
        where = f"at {built_by[0]} or " if built_by else ""
        raise CommandError(f"The {PROGRAM} command is not {where}on the PATH. {HOW_TO_INSTALL}")
    return [found]


def clean_environment(inherited: Mapping[str, str]) -> dict[str, str]:
    """The environment without what belongs to QGIS, and with messages in UTF-8."""
    kept = {
        name: value
        for name, value in inherited.items()
        if not name.upper().startswith(_QGIS_VARIABLES)
    }
    # Windows looks for libraries on the PATH.
    root = inherited.get("OSGEO4W_ROOT")
    if root and "PATH" in kept:
        kept["PATH"] = os.pathsep.join(
            folder
            for folder in kept["PATH"].split(os.pathsep)
            if Path(root) not in (Path(folder), *Path(folder).parents)
        )
    return {**kept, "PYTHONUTF8": "1", "PYTHONIOENCODING": "utf-8"}


def run_command(
    arguments: Sequence[str],
    folder: Path,
    on_line: Callable[[str], None],
    is_cancelled: Callable[[], bool],
) -> tuple[int, bytes]:
    """Return the exit code and standard output, passing on each line of standard error.

    Both streams go to files in the folder, so no pipe can fill up or outlive the process.
    """
    answer, log = folder / "stdout", folder / "stderr"
    with answer.open("wb") as output, log.open("wb") as errors, log.open("rb") as reader:
        try:
            process = subprocess.Popen(
                arguments,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=errors,
                env=clean_environment(os.environ),
                start_new_session=True,
                creationflags=_no_window(),
            )
        except (OSError, ValueError) as error:
            raise CommandError(
                f"{arguments[0]} could not be started ({error}). {HOW_TO_INSTALL}"
            ) from None
        try:
            unfinished, ended = b"", False
            while not ended:
                with suppress(subprocess.TimeoutExpired):
                    process.wait(_POLL_SECONDS)
                ended = process.returncode is not None
                *lines, unfinished = (unfinished + reader.read() + b"\n" * ended).split(b"\n")
                for line in filter(bytes.strip, lines):
                    on_line(line.decode("utf-8", "replace").rstrip())
                if is_cancelled():
                    raise CommandError("Cancelled.")
        finally:
            if process.poll() is None:
                _stop(process)
    return process.returncode, answer.read_bytes()


def _no_window() -> int:
    return getattr(subprocess, "CREATE_NO_WINDOW", 0)


def _stop(process: subprocess.Popen[bytes]) -> None:
    """End the process and its workers."""
    if sys.platform == "win32":
        taskkill = Path(os.environ.get("SYSTEMROOT", "C:/Windows"), "System32", "taskkill.exe")
        subprocess.call(
            [str(taskkill), "/T", "/F", "/PID", str(process.pid)], creationflags=_no_window()
        )
        process.kill()
    else:
        # An interrupt lets it remove half-written files. Workers ignore that, so more follows.
        with suppress(ProcessLookupError, PermissionError):
            for sign in (signal.SIGINT, signal.SIGTERM, signal.SIGKILL):
                os.killpg(process.pid, sign)
                for _ in range(_GRACE_POLLS):
                    time.sleep(_POLL_SECONDS)
                    process.poll()
                    os.killpg(process.pid, 0)  # raises once the whole group has gone
    process.wait()
