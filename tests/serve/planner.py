"""Running `serve`, and working its page as a planner would."""

import signal
import subprocess
import sys
from contextlib import contextmanager

from tests.report.reader import Reader

_PIXEL_OF = """([name, corridor]) => {
  const { map, network, corridors } = fuzzyflow.report;
  const shape = corridors.shapes.find((_, own) => corridors.label(own) === name);
  const cell = corridor
    ? network.middleOf([shape])
    : network.stationPoint(network.stations.name.indexOf(name));
  return map.latLngToContainerPoint(L.CRS.EPSG3857.pointToLatLng(L.point(cell), 19));
}"""


@contextmanager
def serving(*words):
    """The address of a server of its own, which must end cleanly at Ctrl-C."""
    command = [sys.executable, "-m", "fuzzyflow_geo", "serve", "--no-browser", *map(str, words)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(
        command,
        text=True,
        # A shell makes its background jobs ignore Ctrl-C, and their children inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        **pipes,
    ) as server:
        try:
            yield server.stdout.readline().strip()
        finally:
            server.send_signal(signal.SIGINT)
            errors = server.communicate()[1]
    assert server.returncode == 0 and "Traceback" not in errors, errors


class Planner(Reader):
    def __init__(self, page, address):
        super().__init__(page, [])
        page.goto(address)
        self.settle()

    def settle(self):
        self.page.wait_for_selector("#report[data-drawn]")
        self.page.wait_for_selector("#status .working", state="detached", timeout=120_000)

    def click_on(self, name, *, corridor=False):
        self.page.click("#map", position=self.page.evaluate(_PIXEL_OF, [name, corridor]))
        self.settle()

    def press(self, name, role="button"):
        self.page.get_by_role(role, name=name, exact=True).click()
        self.settle()

    def type_in(self, label, text):
        field = self.page.get_by_label(label).locator("visible=true").first
        field.fill(text)
        field.press("Enter")
        self.settle()

    def ask(self, origin, destination):
        for selector, name in (("#from", origin), ("#to", destination)):
            self.page.fill(selector, name)
            self.page.press(selector, "Enter")
        self.settle()

    def changes(self):
        return self.texts(".changes .what")

    def download(self, name, folder):
        self.page.click(".downloads summary")
        with self.page.expect_download() as download:
            self.page.locator(".downloads button", has_text=name).click()
        path = folder / download.value.suggested_filename
        download.value.save_as(path)
        return path
