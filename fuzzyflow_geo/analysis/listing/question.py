"""The question: which corridors are there, and how full is each?"""

from __future__ import annotations

from fuzzyflow_geo.analysis.flows.journey import Journey
from fuzzyflow_geo.analysis.listing.result import CorridorsResult
from fuzzyflow_geo.analysis.listing.way import line_by_line, shortest_way
from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.network.rail_network import RailNetwork
from fuzzyflow_geo.network.stations.places import Places, with_points
from fuzzyflow_geo.phrases import quotable


def corridors(
    network: RailNetwork, origin: Places | None = None, destination: Places | None = None
) -> CorridorsResult:
    """List the corridors with their tracks and capacities, and with traffic how full each is.

    A corridor is all the tracks that run together between two neighbouring stations or route
    junctions.

    Parameters
    ----------
    network
        From ``read_network``.
    origin, destination
        As for ``max_flow``. With both, only the corridors on the shortest way are kept, in order.

    Returns
    -------
    CorridorsResult
        Its ``corridors`` have capacities in the network's ``unit``, for both directions together,
        and ``length_m`` in metres. Edit that table and give it to ``read_network`` as ``table``
        to correct them.

    Raises
    ------
    InputError
        If only one end is given, a station is unknown, or no way joins the two.

    Examples
    --------
    >>> ff.corridors(network, "Kemerovo", "Topki").corridors["to"].tolist()
    ['Kemerovo-Sortirovochnaya', 'Ishanovo', 'Topki']
    """
    if (origin is None) != (destination is None):
        raise InputError(
            "Give both --from and --to for the corridors on a way, or neither for all of them."
        )
    if origin is None or destination is None:
        network = with_points(network, [])
        return CorridorsResult(network, line_by_line(network.corridors), None, [], {})
    journey = Journey.between(network, origin, destination)
    warnings = list(journey.lookup_warnings)
    way = shortest_way(journey, warnings)
    arguments = quotable(origin=origin, destination=destination)
    return CorridorsResult(journey.network, way, journey, warnings, arguments)
