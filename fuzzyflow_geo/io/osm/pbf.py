"""Streaming the railway out of a PBF file, in memory that follows the railway and not the file.

One pass finds the tagged elements and a second the positions of their nodes. pyosmium's IdFilter
would suit the second, but it is a bitmap of all ids: 1.6 GB for today's. So the nodes are indexed
a batch of blocks at a time, and the few that are wanted are looked up.
"""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.osm.extract import Extract
from fuzzyflow_geo.io.osm.layers import Locator
from fuzzyflow_geo.io.osm.pbf_blocks import Blocks
from fuzzyflow_geo.io.osm.tags import CROSSING, PUBLIC_TRANSPORT_VALUES, STOP_VALUES, is_stop

Built = TypeVar("Built")

# A block usually has 8,000 nodes, so a batch's index takes about 8 MB.
BLOCKS_PER_BATCH = 64


def read_pbf(path: Path, build: Callable[[Extract, Locator], Built]) -> Built:
    """Hand `build` the file's elements, and a way to find the nodes that it needs."""
    try:
        reader = _Reader(path)
        return build(reader.read_elements(), reader.locate)
    except (IndexError, RuntimeError, UnicodeDecodeError) as error:
        raise InputError(f"{path.name} is damaged ({error}). Download it again.") from error


class _Reader:
    def __init__(self, path: Path) -> None:
        import osmium

        self._blocks = Blocks(path)
        self._file = osmium.io.File(str(path.resolve()), "pbf")
        self._extract = Extract(path.name)
        with osmium.io.Reader(self._buffer(range(0)), osmium.osm.NOTHING) as reader:
            header = reader.header()
        if header.has_multiple_object_versions:
            raise InputError(
                f"{path.name} is a history file, with every past version of each track. "
                "Use an ordinary extract, or make one with 'osmium time-filter'."
            )
        self._extract.date = header.get("osmosis_replication_timestamp", "")
        self._is_sorted = header.get("sorting", "") == "Type_then_ID"
        features = {header.get(f"pbf_optional_feature_{number}", "") for number in range(8)}
        self._has_positions_on_ways = "LocationsOnWays" in features

    def read_elements(self) -> Extract:
        import osmium
        from osmium.osm import NODE, RELATION, WAY

        stops = osmium.filter.TagFilter(
            *[("railway", value) for value in (*STOP_VALUES, CROSSING)],
            *[("public_transport", value) for value in PUBLIC_TRANSPORT_VALUES],
        )
        stops.enable_for(NODE | RELATION)
        keys = osmium.filter.KeyFilter("railway", "public_transport")
        extract = self._extract
        for element in self._stream(self._file, NODE | WAY | RELATION, keys, stops):
            tags = dict(iter(element.tags))
            if element.is_way():
                if "railway" in tags or is_stop(tags):
                    self._add_way(element, tags)
            elif element.is_node():
                at = element.location
                extract.add_node(element.id, tags, (at.lon, at.lat) if at.valid() else None)
            else:
                ways = [member.ref for member in element.members if member.type == "w"]
                extract.add_relation(element.id, tags, ways)

        outlines = {way for stop in extract.stops.values() for way in stop.members}
        if outlines := outlines - extract.way_nodes.keys():
            # Way ids are a tenth the size of node ids, so here the bitmap is affordable.
            filters = [osmium.filter.IdFilter(outlines)] if min(outlines) >= 0 else []
            for way in self._stream(self._file, WAY, *filters):
                if way.id in outlines:
                    self._add_way(way, {})
        return extract

    def locate(self, node_ids: NDArray[np.int64]) -> NDArray[np.float64]:
        from osmium.osm import NODE

        if self._has_positions_on_ways:
            return self._extract.locate(node_ids)
        if len(node_ids) and node_ids[0] < 0:
            # pyosmium's indexes hold no negative ids. Only hand-edited files have them.
            wanted = set(node_ids.tolist())
            for node in self._stream(self._file, NODE):
                if node.id in wanted and node.location.valid():
                    self._extract.place(node.id, node.lon, node.lat)
            return self._extract.locate(node_ids)

        batches = self._blocks.batches(BLOCKS_PER_BATCH)
        firsts = [self._first_node_id(batch) for batch in batches[1:]]
        cuts = [len(node_ids) if at is None else int(node_ids.searchsorted(at)) for at in firsts]
        for batch, start, stop in zip(batches, [0, *cuts], [*cuts, len(node_ids)], strict=True):
            self._place(batch, node_ids[start:stop])
        if not self._is_sorted and len(batches) > 1:
            # Nothing promised the order relied on above, so a node not found may be anywhere.
            missing = node_ids[np.isnan(self._extract.locate(node_ids)[:, 0])]
            for batch in batches:
                missing = self._place(batch, missing)
        return self._extract.locate(node_ids)

    def _add_way(self, way: Any, tags: dict[str, str]) -> None:
        self._extract.add_way(way.id, tags, [node.ref for node in way.nodes])
        if self._has_positions_on_ways:
            for node in way.nodes:
                if node.location.valid():
                    self._extract.place(node.ref, node.lon, node.lat)

    def _first_node_id(self, batch: range) -> int | None:
        from osmium.osm import NODE

        nodes = self._stream(self._buffer(batch[:1]), NODE)
        return next((node.id for node in nodes), None)

    def _place(self, batch: range, node_ids: NDArray[np.int64]) -> NDArray[np.int64]:
        """Record the positions of those nodes that are in a batch, and return the other ids."""
        import osmium

        if not len(node_ids):
            return node_ids
        index = osmium.index.create_map("sparse_mem_array")
        indexer = osmium.NodeLocationsForWays(index)
        with osmium.io.Reader(self._buffer(batch), osmium.osm.NODE) as reader:
            osmium.apply(reader, indexer)
        # The index is sorted, as look-ups need, only when the first way arrives.
        with osmium.io.Reader(osmium.io.FileBuffer(b"w1\n", "opl")) as reader:
            osmium.apply(reader, indexer)
        missing = []
        for node_id in node_ids.tolist():
            try:
                location = index.get(node_id)
                self._extract.place(node_id, location.lon, location.lat)
            except (KeyError, osmium.InvalidLocationError):
                missing.append(node_id)
        return np.array(missing, dtype=np.int64)

    def _buffer(self, blocks: range) -> Any:
        import osmium

        return osmium.io.FileBuffer(self._blocks.as_file(blocks), "pbf")

    @staticmethod
    def _stream(file: Any, entities: Any, *filters: Any) -> Any:
        import osmium

        processor = osmium.FileProcessor(file, entities)
        for one in filters:
            processor.with_filter(one)
        return processor
