import pytest

from tests.report.conftest import browser  # noqa: F401
from tests.samples import VALLEY
from tests.serve.planner import Planner, serving


@pytest.fixture(scope="module")
def valley_address():
    with serving(VALLEY) as address:
        yield address


@pytest.fixture
def visit(browser):  # noqa: F811
    """A new tab, with nothing stored. Any script error or outside request fails the test."""
    from tests.chromium import Visit

    tab = Visit(browser)
    yield tab
    tab.page.close()
    assert (tab.errors, tab.blocked) == ([], [])


@pytest.fixture
def planner(visit, valley_address):
    return Planner(visit.page, valley_address)
