"""A throwaway PostgreSQL server on loopback, for the tests and the benchmarks."""

import os
import shutil
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

OWNER, OWNERS_PASSWORD = "owner", "throwaway"


def find_programs(*extensions):
    """The folder of a PostgreSQL, as Debian installs it, that has these extensions."""
    for programs in sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True):
        folder = Path("/usr/share/postgresql", programs.parent.name, "extension")
        if all((folder / f"{name}.control").exists() for name in extensions):
            return programs
    return None


@contextmanager
def running(programs):
    """Yield the port of a new server. PostgreSQL refuses to run as root."""
    user = "nobody" if os.geteuid() == 0 else None
    with tempfile.TemporaryDirectory(prefix="postgis-") as folder:
        if user:
            shutil.chown(folder, user)
        Path(folder, "password").write_text(OWNERS_PASSWORD)
        Path(folder, "password").chmod(0o644)

        def run(program, *words, check=True):
            command = [programs / program, "-D", "data", *words]
            return subprocess.run(command, cwd=folder, user=user, capture_output=True, check=check)

        run("initdb", "-U", OWNER, "--pwfile=password", "--auth=scram-sha-256", "--no-sync",
            "--encoding=UTF8", "--locale=C")  # fmt: skip
        # Another process may take the port between our finding it and the server's start.
        for last in (False, False, True):
            port = _free_port()
            settings = f"-h 127.0.0.1 -p {port} -k '' -F -c jit=off"
            if not run("pg_ctl", "-l", "log", "-o", settings, "start", check=last).returncode:
                break
        try:
            yield port
        finally:
            run("pg_ctl", "-m", "immediate", "stop")


def as_owner(port, database="postgres"):
    import psycopg

    address = f"postgresql://{OWNER}:{OWNERS_PASSWORD}@127.0.0.1:{port}/{database}"
    return psycopg.connect(address, autocommit=True)


def _free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]
