"""A changed maximum flow on the served page, against the same command with --map."""

import shutil
import time

from tests.benchmarks.britain import ENDS, FILE, command
from tests.benchmarks.measure import Row, Run, Unavailable, at_most, side_by_side

# From the click to the first frame that shows the new answer, by the page's own clock.
_CLICK_AND_WAIT = """async (button) => {
  const [start, earlier] = [performance.now(), fuzzyflow.report];
  const frame = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  button.click();
  while (fuzzyflow.report === earlier) await frame();
  await frame();
  return (performance.now() - start) / 1000;
}"""
_SETTLING_SECONDS = 1


def served_change(folder):
    from tests.chromium import Visit, launched
    from tests.serve.planner import Planner, serving

    if not shutil.which("chromium"):
        raise Unavailable("chromium is not installed")
    scenario, report = folder / "changes.toml", folder / "report.html"
    question = "--from", ENDS[0], "--to", ENDS[1], "--scenario", scenario, "--map", report
    rerun = command("maxflow", FILE, *question)
    with serving(FILE) as address, launched() as browser:
        planner = Planner(Visit(browser).page, address)
        planner.ask(*ENDS)

        def change():
            planner.click_row("bottlenecks")
            close = planner.page.get_by_role("button", name="Close corridor")
            seconds, answer = close.evaluate(_CLICK_AND_WAIT), planner.text("#answer")
            planner.download("changes.toml", folder)
            planner.press("Undo")
            time.sleep(_SETTLING_SECONDS)
            return Run(seconds, answer)

        ours, peer = side_by_side(change, rerun, repeats=3)
        sent = planner.page.evaluate(
            "performance.getEntries().filter((own) => /(answer|\\/)$/.test(own.name))"
            ".map((own) => own.encodedBodySize / 1e6)"
        )
    if ours.answer not in peer.answer:
        raise SystemExit(f"The page says {ours.answer}, and the command says {peer.answer}")
    work = "britain, served: a corridor closed and the flow redrawn"
    yield at_most(work, "the same command with --map", ours, peer, 0.5)
    reply, page = max(sent[1:]), sent[0]
    sizes = f"{reply:.2f} MB / {page:.2f} MB"
    yield Row("its reply", "the page", sizes, f"{reply / page:.2f}×", "", None)
