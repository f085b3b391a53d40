"""Every public function and method is documented in full, and its example runs."""

import doctest
import inspect
import re
import shutil

import pytest

import fuzzyflow_geo as ff
from fuzzyflow_geo.fuzzy.answer import ExactBounds
from tests.samples import ROOT

PUBLIC = {name: getattr(ff, name) for name in ff.__all__}
FUNCTIONS = {name: member for name, member in PUBLIC.items() if inspect.isfunction(member)}
# Results and networks also have internal methods. The reference says which are public.
NAMED_METHODS = set(re.findall(r"[`.](\w+)\(", (ROOT / "docs" / "python.md").read_text("utf-8")))
METHODS = {
    method.__qualname__: method
    for owner in (*filter(inspect.isclass, PUBLIC.values()), ExactBounds)
    for name, method in inspect.getmembers(owner, callable)
    if name in NAMED_METHODS
}
CALLABLES = FUNCTIONS | METHODS
NEVER_RAISE = {"Triangular.membership", "RailNetwork.to_networkx"}
NO_QUANTITY = {"Result.explore"}


def sections(member):
    parts = re.split(r"^(\w+)\n-{3,}\n", inspect.getdoc(member), flags=re.MULTILINE)
    return dict(zip(parts[1::2], parts[2::2], strict=True))


def test_the_methods_are_found():
    assert {"Result.plot", "Triangular.from_bounds", "ExactBounds.cut"} <= set(METHODS)


@pytest.mark.parametrize("name", PUBLIC)
def test_each_name_has_its_own_docstring(name):
    assert not PUBLIC[name].__doc__.startswith(f"{name}(")


@pytest.mark.parametrize("name", CALLABLES)
def test_the_docstring_is_complete(name):
    member = CALLABLES[name]
    found = sections(member)
    assert {"Returns", "Examples"} <= set(found)
    assert "Raises" in found or name in NEVER_RAISE
    assert re.search(r"\b(unit|metres|inches)\b", member.__doc__) or name in NO_QUANTITY
    headings = re.findall(r"^\S.*", found.get("Parameters", ""), re.MULTILINE)
    described = set(re.findall(r"\w+", " ".join(headings)))
    assert set(inspect.signature(member).parameters) - {"self"} <= described


@pytest.mark.parametrize("name", CALLABLES)
def test_the_example_runs(name, kuzbass, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "sample_data", "sample_data")
    member = CALLABLES[name]
    names = vars(inspect.getmodule(member)) | {"ff": ff, "network": kuzbass}
    example = doctest.DocTestParser().get_doctest(inspect.getdoc(member), names, name, None, 0)
    failed, tried = doctest.DocTestRunner().run(example)
    assert tried and not failed
