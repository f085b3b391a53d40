"""What must stay out of messages, reports and saved networks."""

from __future__ import annotations

import os
import re
import shlex
import subprocess
from collections.abc import Iterable
from typing import Any
from urllib.parse import unquote

# A server's address may hold a key, which a mailed report must not.
PRIVATE_OPTIONS = ("overpass_url", "nominatim_url", "scheduler")

_SCHEME = r"\s*(?:PG:|jdbc:)?postg(?:res|resql|is)(?:\+\w+)?:[/\\]{1,2}"
# Also libpq's other form, "host=… password=…", which is refused but must not be quoted.
_MEANS_A_DATABASE = re.compile(
    rf"(?is){_SCHEME}|PG:.*=|(?=.*password\s*=)(?=.*\b(?:host|dbname|service)\s*=)"
)
_ADDRESS = re.compile(
    rf"(?i){_SCHEME}(?:(?P<user>[^:@/?]*)(?::(?P<password>(?:[^@/?]|\?(?![\w%]+=))*))?@)?"
    r"(?P<hosts>(?:(?:\[[\w:.%]+\]|[\w.%-]*+)(?::\d*+)?,?)*+)"
    r"(?:/(?P<database>[^@?&=]*))?(?:\?(?P<query>.*))?"
)
_SECRET_SETTING = re.compile("password|secret|scram_.*_key")
_SHOWN_SETTINGS = ("service", "host", "port", "dbname", "user", "sslmode")


class DatabaseAddress(str):
    """A PostgreSQL address whose text holds no password, so that it may be quoted anywhere.

    Attributes
    ----------
    url
        The address for libpq, without the secrets. None if it is unclear where a password ends.
    secrets
        The settings that were taken out of it.
    """

    url: str | None = None
    secrets: dict[str, str]

    @classmethod
    def parse(cls, text: str) -> DatabaseAddress:
        """Split the secrets off an address. Of a malformed one, no part is kept."""
        unclear = cls("postgresql://…")
        if (parts := _ADDRESS.fullmatch(text)) is None:
            return unclear
        secrets = {"password": _decoded(parts["password"])} if parts["password"] else {}
        kept, shown = [], []
        for setting in filter(None, (parts["query"] or "").split("&")):
            key, equals, value = setting.partition("=")
            key = _decoded(key).lower()
            if _SECRET_SETTING.search(key):
                secrets[key] = _decoded(value)
            elif not equals or ("@" in value and key != "user") or "password" in value.lower():
                return unclear
            else:
                kept.append(setting)
                shown += [setting] * (key in _SHOWN_SETTINGS)
        user = f"{parts['user']}@" if parts["user"] else ""
        base = f"postgresql://{user}{parts['hosts']}/{parts['database'] or ''}"
        address = cls(f"{base}?{'&'.join(shown)}".rstrip("?"))
        address.url, address.secrets = f"{base}?{'&'.join(kept)}".rstrip("?"), secrets
        return address


def guarded(value: Any) -> Any:
    """The value, with any database address in it made a `DatabaseAddress`."""
    if isinstance(value, list | tuple) and any(map(_is_raw_address, value)):
        return [guarded(item) for item in value]
    return DatabaseAddress.parse(os.fspath(value)) if _is_raw_address(value) else value


def without_secrets(value: Any) -> Any:
    """The value, with any `DatabaseAddress` in it made plain text, which is safe to store."""
    if isinstance(value, list):
        return [without_secrets(item) for item in value]
    return str(value) if isinstance(value, DatabaseAddress) else value


def guarded_words(words: Iterable[str]) -> list[str]:
    """A command line that any message may quote."""
    safe = []
    for word in words:
        flag, _, value = word.partition("=")
        attached = flag.startswith("-") and _is_raw_address(value)
        safe += [flag, guarded(value)] if attached else [guarded(word)]
    return safe


def shell_line(words: list[str]) -> str:
    """A command line as a report may quote it."""
    words = without_private_options(guarded_words(words))
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)


def without_private_options(words: list[str]) -> list[str]:
    """A command line for a report."""
    flags = [f"--{name.replace('_', '-')}" for name in PRIVATE_OPTIONS]
    return [
        word
        for before, word in zip(["", *words], words, strict=False)
        if before not in flags and word.partition("=")[0] not in flags
    ]


def _is_raw_address(value: object) -> bool:
    if isinstance(value, DatabaseAddress) or not isinstance(value, str | os.PathLike):
        return False
    return _MEANS_A_DATABASE.match(os.fsdecode(value)) is not None


def _decoded(text: str) -> str:
    return unquote(text, errors="surrogateescape")
