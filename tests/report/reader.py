"""Reading and working an open report as a person would."""

import re


class Reader:
    def __init__(self, page, blocked):
        self.page, self.blocked = page, blocked

    def text(self, selector):
        return " ".join(self.page.locator(selector).inner_text().split())

    def texts(self, selector):
        return self.page.locator(selector).all_text_contents()

    def headline(self):
        return self.texts(".figures b")

    def totals(self):
        return self.texts("#readout .total b")

    def rows(self, block):
        """Each row's title and value."""
        within = f'[data-block="{block}"] .row'
        return list(
            zip(self.texts(f"{within} .title"), self.texts(f"{within} .value"), strict=True)
        )

    def table(self):
        rows = self.page.locator('[data-block="comparison"] tr:has(td)').all()
        return [row.locator("th, td").all_text_contents() for row in rows]

    def click_row(self, block, nth=0):
        self.page.locator(f'[data-block="{block}"] .row').nth(nth).click()

    def facts(self):
        return dict(zip(self.texts(".popup dt"), self.texts(".popup dd"), strict=True))

    def legend(self):
        return self.texts("#legend li")

    def labels(self):
        """The text and box of each label painted on the map."""
        return self.page.evaluate("fuzzyflow.report.layer.painted.labels")

    def picture(self):
        return self.page.evaluate("document.querySelector('#map canvas').toDataURL()")

    def zoom(self):
        return self.page.evaluate("fuzzyflow.report.map.getZoom()")

    def shows(self, point):
        script = "([x, y]) => fuzzyflow.report.map.getBounds().contains([y, x])"
        return self.page.evaluate(script, [point.x, point.y])

    def click_map(self, point):
        script = "([x, y]) => fuzzyflow.report.map.latLngToContainerPoint([y, x])"
        self.page.click("#map", position=self.page.evaluate(script, [point.x, point.y]))

    def search(self, text):
        self.page.fill("#search", text)
        return self.texts("#matches bdi")

    def printed_pages(self, paper):
        return len(re.findall(rb"/Type\s*/Page\b", self.page.pdf(format=paper)))
