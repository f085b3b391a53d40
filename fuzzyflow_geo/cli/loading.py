"""Reading the network that a command line names."""

from __future__ import annotations

from argparse import Namespace

import fuzzyflow_geo as ff
from fuzzyflow_geo.cli import console
from fuzzyflow_geo.cli.options import reading_arguments


def load(args: Namespace) -> ff.RailNetwork:
    """Read the network, once it is known that the outputs can be written."""
    from fuzzyflow_geo.cli.outputs import check_outputs

    check_outputs(args)
    return ff.read_network(args.source or None, progress=console.tell, **reading_arguments(args))
