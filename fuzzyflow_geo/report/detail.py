"""What the command's text and JSON show only on request."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Detail:
    """Each field is the option of the same name."""

    trace: bool = False
    by_track: bool = False
