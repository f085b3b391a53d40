"""A network's corridors: which sections each holds, where they meet, and their shapes."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import shapely

from fuzzyflow_geo.arrays import Bools, Floats, Ints, mask_of, offsets, owners, ranges, run_heads
from fuzzyflow_geo.network.track.sections import Geometries, Track
from fuzzyflow_geo.solvers.chains import Chains, contract_chains
from fuzzyflow_geo.solvers.graph import Graph

if TYPE_CHECKING:
    from fuzzyflow_geo.network.corridors.counting import TrackCount


@dataclass(frozen=True)
class Corridors:
    """Each corridor runs from one *site* to another: a station, a route junction or a line's end.

    Attributes
    ----------
    drawn
        "tracks" if the layer draws each track, or "routes", where a corridor is a stretch.
    tail, head, length
        Each corridor's sites, and its metres along one track.
    of_section
        Each section's corridor; -1 for sidings, and for the track within a site.
    span
        Two rows: where each section's tail and head lie along its corridor, from 0 to 1.
    site_of_node
        -1 for the nodes along a corridor or on a siding. A station has a site for each line that
        crosses there.
    """

    drawn: str
    tail: Ints
    head: Ints
    length: Floats
    of_section: Ints
    span: Floats
    site_of_node: Ints
    site_xy: Floats
    shape_xy: Floats
    shape_starts: Ints

    def __len__(self) -> int:
        return len(self.tail)

    @cached_property
    def last_count(self) -> list[tuple[Floats, Bools, TrackCount]]:
        """Where ``count_tracks`` remembers its last answer, and what that was for."""
        return []

    @cached_property
    def graph(self) -> Graph:
        """Corridors as edges between sites, whatever their tracks' directions."""
        return Graph.two_way(len(self.site_xy), self.tail, self.head)

    @cached_property
    def members(self) -> Ints:
        """Corridor ``c`` holds the sections ``members[starts[c]:starts[c + 1]]``."""
        held = np.flatnonzero(self.of_section >= 0)
        return held[np.argsort(self.of_section[held], kind="stable")]

    @cached_property
    def starts(self) -> Ints:
        return offsets(np.bincount(self.of_section[self.members], minlength=len(self)))

    def sections_of(self, chosen: Ints) -> Ints:
        return self.members[ranges(self.starts[chosen], np.diff(self.starts)[chosen])]

    def reduce(self, how: np.ufunc, values: np.ndarray) -> np.ndarray:
        """Combine the sections' values, in the last axis, over each corridor."""
        return how.reduceat(values.take(self.members, axis=-1), self.starts[:-1], axis=-1)

    def net_flow(self, flow: Floats) -> Floats:
        """Each corridor's total of its sections' signed flows; negative from head to tail."""
        entering = (self.span[0] == 0).astype(float) - (self.span[1] == 0)
        return self.reduce(np.add, flow[: len(entering)] * entering)

    def rows(self, chosen: Ints, figures: np.ndarray, onward: Bools | None = None) -> Chains:
        """Merge neighbours among some corridors whose ``figures``, a column each, are the same.

        Members are corridors. A row points the way of its first member, which is from head to tail
        where that is not ``onward``.
        """
        sites, ends = np.unique([self.tail[chosen], self.head[chosen]], return_inverse=True)
        graph = Graph.two_way(len(sites), *ends.reshape(2, -1))
        figures = np.nan_to_num(np.atleast_2d(figures).astype(float), nan=-1)
        order = np.argsort(ends.ravel(), kind="stable")
        site, own = ends.ravel()[order], np.tile(figures, 2)[:, order]
        differs = ~np.isclose(own[:, 1:], own[:, :-1], rtol=1e-7).all(axis=0)
        kept = mask_of(len(sites), site[1:][differs & (site[1:] == site[:-1])])
        rows = contract_all(graph, kept)
        if onward is not None:
            first = rows.starts[:-1]
            rows = rows.select(
                np.arange(len(first)), rows.along[first] == onward[rows.members[first]]
            )
        graph = Graph.two_way(len(self.site_xy), sites[rows.graph.tail], sites[rows.graph.head])
        return Chains(graph, chosen[rows.members], rows.along, rows.starts)

    def each(self, chosen: Ints, onward: Bools | None = None) -> Chains:
        """Some corridors as rows of one each."""
        every = np.arange(len(self) + 1)
        return Chains(self.graph, every[:-1], np.ones(len(self), dtype=bool), every).select(
            chosen, onward
        )

    def geometry(self, rows: Chains) -> Geometries:
        """One line string for each row, from site to site."""
        if not len(rows.members):
            return np.zeros(0, dtype=object)
        counts = np.diff(self.shape_starts)[rows.members]
        xy = self.shape_xy[ranges(self.shape_starts[rows.members], counts, rows.along)]
        starts = offsets(counts)[rows.starts]
        row = owners(starts)
        needed = run_heads(row, xy[:, 0], xy[:, 1])
        needed[starts[1:] - 1] = True
        return np.asarray(shapely.linestrings(xy[needed], indices=row[needed]))

    def with_link(self, track: Track) -> Corridors:
        """These corridors on a track with one more link, and after it its connections to stops.

        The link is a corridor, and so is a connection that leads to another line's site.
        """
        added = np.arange(len(self.of_section), track.section_count)
        site_of_node = np.append(
            self.site_of_node, np.full(track.node_count - len(self.site_of_node), -1)
        )
        connections = added[:0:-1]
        site_of_node[track.tail[connections]] = site_of_node[track.head[connections]]
        ends = site_of_node[np.array([track.tail[added], track.head[added]])]
        own = (ends[0] != ends[1]) | (added == added[0])
        count = int(own.sum())
        return replace(
            self,
            tail=np.append(self.tail, ends[0, own]),
            head=np.append(self.head, ends[1, own]),
            length=np.append(self.length, track.length[added[own]]),
            of_section=np.append(self.of_section, np.where(own, len(self) + own.cumsum() - 1, -1)),
            span=np.hstack([self.span, np.array([np.zeros(len(own)), own])]),
            site_of_node=site_of_node,
            shape_xy=np.vstack([self.shape_xy, self.site_xy[ends[:, own].T.ravel()]]),
            shape_starts=np.append(
                self.shape_starts, len(self.shape_xy) + 2 * np.arange(1, count + 1)
            ),
        )


def contract_all(graph: Graph, kept: Bools) -> Chains:
    """Chains that leave out no edge: a ring with no kept node is parted at each of its nodes."""
    chains = contract_chains(graph, kept)
    if len(chains.members) == graph.edge_count:
        return chains
    rings = ~mask_of(graph.edge_count, chains.members)
    ends = np.append(graph.tail[rings], graph.head[rings])
    return contract_chains(graph, kept | mask_of(graph.node_count, ends))
