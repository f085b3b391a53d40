"""How long a report takes to draw. Run as ``python -m tests.benchmarks.page_draw PAGE``."""

import sys
from pathlib import Path

from tests.chromium import Visit, launched


def seconds_to_draw(page: Path) -> float:
    """From the start of navigation to the first frame that shows the whole report.

    The page's own clock measures it, so starting the browser does not count.
    """
    with launched() as browser:
        visit = Visit(browser)
        milliseconds = visit.open(page).get_attribute("#report", "data-drawn")
        if visit.errors or milliseconds is None:
            raise RuntimeError(f"{page} did not draw cleanly: {visit.errors}")
        return float(milliseconds) / 1000


if __name__ == "__main__":
    print(f"{seconds_to_draw(Path(sys.argv[1])):.2f} s")
