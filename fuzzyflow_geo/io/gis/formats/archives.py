"""The layers of the files in a zip archive."""

import shutil
import tempfile
import zipfile
import zlib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePosixPath

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io import limits
from fuzzyflow_geo.io.gis.formats import gdal, registry
from fuzzyflow_geo.io.gis.formats.stored import StoredFile, StoredLayer
from fuzzyflow_geo.network.layer import Layer
from fuzzyflow_geo.paths import SIDE_SUFFIXES

Members = dict[str, zipfile.ZipInfo]


def members_of(path: Path) -> dict[PurePosixPath, zipfile.ZipInfo]:
    """The files in an archive, without those that an operating system added."""
    members = {PurePosixPath(m.filename.replace("\\", "/")): m for m in limits.check_archive(path)}
    return {
        name: member
        for name, member in members.items()
        if not (member.is_dir() or "__MACOSX" in name.parts or name.name.startswith("."))
    }


def list_layers(archive: StoredFile) -> list[StoredLayer]:
    """Return the layers of every file in a format that is read."""
    members = members_of(archive.path)
    namesakes: dict[str, Members] = defaultdict(dict)
    for name, member in members.items():
        namesakes[_stem(name)][name.suffix.lower()] = member
    found: list[tuple[PurePosixPath, StoredLayer]] = []
    for name, member in members.items():
        if name.name == registry.GDB_CATALOGUE:
            tables = {
                other.name: part
                for other, part in members.items()
                if other.parent == name.parent and other.name.replace(".", "").isalnum()
            }
            folder = unpack(archive, tables, suffix=".gdb")
            source = f"{archive.source}/{name.parent}"
            layers = registry.list_layers(replace(archive, path=folder, source=source))
        else:
            beside = namesakes[_stem(name)] | {name.suffix.lower(): member}
            layers = _member_layers(archive, name, beside)
        found += [(name, layer) for layer in layers]
    if not found:
        raise InputError(f"{archive.source} holds no GIS layer. It should hold {registry.TITLES}.")
    names = Counter(layer.name.casefold() for _, layer in found)
    for name, layer in found:
        if names[layer.name.casefold()] > 1:
            layer.name = str(name) if layer.name == name.stem else f"{name}/{layer.name}"
    return [layer for _, layer in found]


def _stem(name: PurePosixPath) -> str:
    return str(name.parent / name.stem).casefold()


def _member_layers(archive: StoredFile, name: PurePosixPath, beside: Members) -> list[StoredLayer]:
    suffix = name.suffix.lower()
    kind = registry.packed_format(suffix, beside)
    if kind is None:
        return []
    with _opened(archive.path) as opened, opened.open(beside[suffix]) as stream:
        head = stream.read(limits.MEGABYTE)
    if suffix in kind.shared_suffixes and not kind.holds_data(head):
        return []
    wanted = {suffix, *SIDE_SUFFIXES.get(suffix, ())} & beside.keys()
    parts = {f"layer{ending}": beside[ending] for ending in wanted}

    def unpacked() -> list[StoredLayer]:
        path = unpack(archive, parts) / f"layer{suffix}"
        return registry.list_layers(replace(archive, path=path, source=f"{archive.source}/{name}"))

    if kind.dimensions_from_head:
        read = partial(_only_layer, unpacked)
        return [StoredLayer(name.stem, read, kind.dimensions_from_head(head))]
    layers = unpacked()
    for layer in layers:
        layer.name = name.stem if layer.name == "layer" else layer.name
    return layers


def _only_layer(layers: Callable[[], list[StoredLayer]]) -> Layer:
    return layers()[0].layer


@contextmanager
def _opened(path: Path) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(path) as archive:
            yield archive
    except NotImplementedError:
        raise InputError(
            f"{path.name} is compressed in a way that is not read. Unpack it first."
        ) from None
    except (zipfile.BadZipFile, zlib.error, EOFError, UnicodeError) as error:
        raise gdal.damaged(path.name, error) from None


def unpack(archive: StoredFile, members: Members, suffix: str = "") -> Path:
    """Unpack members under names of our choosing, so none can land outside the folder."""
    folder = Path(tempfile.mkdtemp(suffix, dir=archive.scratch))
    with _opened(archive.path) as opened:
        for name, member in members.items():
            with opened.open(member) as packed, (folder / name).open("wb") as unpacked:
                shutil.copyfileobj(packed, unpacked, limits.MEGABYTE)
    return folder
