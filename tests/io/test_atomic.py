import errno
import os
from pathlib import Path
from types import SimpleNamespace

import pytest

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.atomic import atomic_output, check_output


def contents(folder):
    return {file.name: file.read_text() for file in folder.iterdir()}


def test_inputs_are_protected_under_any_name(tmp_path):
    shapes, database = tmp_path / "a.shp", tmp_path / "b.gdb"
    shapes.write_text("x")
    database.mkdir()
    (tmp_path / "soft.gpkg").symlink_to(shapes)
    (tmp_path / "hard.gpkg").hardlink_to(shapes)
    for name in ("a.shp", "b.gdb/../a.shp", "soft.gpkg", "hard.gpkg", "a.DBF", "b.gdb/new.gpkg"):
        with pytest.raises(InputError, match="would overwrite the input"):
            check_output(tmp_path / name, inputs=[shapes, database])
    check_output(tmp_path / "a.gpkg", inputs=[shapes, database])


def test_places_that_cannot_be_written(tmp_path):
    with pytest.raises(InputError, match="is a folder"):
        check_output(tmp_path)
    with pytest.raises(InputError, match="does not exist"):
        check_output(tmp_path / "missing" / "a.gpkg")


def test_sidecars_arrive_and_stale_ones_go(tmp_path):
    for name in ("a.shp", "a.qix", "a.prj", "a.qml"):
        (tmp_path / name).write_text("old")
    with atomic_output(tmp_path / "a.shp") as path:
        path.write_text("new")
        path.with_suffix(".dbf").write_text("new")
        assert (tmp_path / "a.shp").read_text() == "old"
    assert contents(tmp_path) == {"a.shp": "new", "a.dbf": "new", "a.qml": "old"}


@pytest.mark.parametrize(
    ("raised", "seen"),
    [(KeyboardInterrupt(), KeyboardInterrupt), (OSError(28, "No space left"), InputError)],
)
def test_failure_leaves_the_old_file(tmp_path, raised, seen):
    (tmp_path / "a.gpkg").write_text("old")
    with pytest.raises(seen), atomic_output(tmp_path / "a.gpkg") as path:
        path.write_text("half")
        raise raised
    assert contents(tmp_path) == {"a.gpkg": "old"}


def test_a_locked_main_file_keeps_its_old_sidecars(tmp_path, monkeypatch):
    for name in ("a.shp", "a.dbf"):
        (tmp_path / name).write_text("old")
    replace = Path.replace

    def locked(origin, place):
        if place.name == "a.shp":
            raise PermissionError(13, "In use")
        return replace(origin, place)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(InputError, match="In use"), atomic_output(tmp_path / "a.shp") as path:
        path.write_text("new")
        path.with_suffix(".dbf").write_text("new")
    assert contents(tmp_path) == {"a.shp": "old", "a.dbf": "old"}


@pytest.mark.parametrize(("platform", "private"), [("win32", False), ("linux", True)])
def test_a_draft_is_private_only_where_it_would_not_stay_so(
    tmp_path, monkeypatch, platform, private
):
    # Python on Windows gives a folder an access list of its own for the mode 0o700 alone.
    modes, mkdir = [], os.mkdir
    monkeypatch.setattr(os, "mkdir", lambda path, mode: (modes.append(mode), mkdir(path, mode)))
    monkeypatch.setattr("fuzzyflow_geo.io.atomic.sys", SimpleNamespace(platform=platform))
    with atomic_output(tmp_path / "a.csv") as path:
        path.write_text("new")
    assert (0o700 in modes, contents(tmp_path)) == (private, {"a.csv": "new"})


def test_a_late_refusal_by_the_disk_leaves_the_old_file(tmp_path, monkeypatch):
    def over_quota(_):
        raise OSError(errno.EDQUOT, "Disk quota exceeded")

    (tmp_path / "a.csv").write_text("old")
    monkeypatch.setattr(os, "fsync", over_quota)
    with pytest.raises(InputError, match="quota"), atomic_output(tmp_path / "a.csv") as path:
        path.write_text("new")
    assert contents(tmp_path) == {"a.csv": "old"}
