import pytest

from fuzzyflow_geo.report.page import write_page
from tests.report.reader import Reader


# One a module, as Playwright holds the thread's event loop, which other tests need.
@pytest.fixture(scope="module")
def browser():
    pytest.importorskip("playwright", reason="the browser tests need playwright")
    from tests.chromium import find_chromium, launched

    if not find_chromium():
        pytest.skip("the browser tests need chromium on PATH")
    with launched() as running:
        yield running


@pytest.fixture(scope="module")
def tab(browser):
    from tests.chromium import Visit

    return Visit(browser)


@pytest.fixture
def show(tab, tmp_path):
    """Open a result, or a saved page. Any script error or outside request fails the test."""

    def opened(source, *, size=(1200, 760), **options):
        if hasattr(source, "question"):
            result, source = source, tmp_path / "report.html"
            write_page(result, source, **options)
        tab.page.set_viewport_size({"width": size[0], "height": size[1]})
        return Reader(tab.open(source), tab.blocked)

    tab.errors.clear()
    tab.blocked.clear()
    yield opened
    assert (tab.errors, tab.blocked) == ([], [])
