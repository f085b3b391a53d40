// The side panel: draws the blocks of map/blocks.py.

const BLOCKS = {
  figures: ({ figures }) =>
    el(
      "div.figures",
      figures.map(([value, caption]) => {
        const long = figures[1][0].length > 5;
        return el(long ? "p.long" : "p", el("b", value), el("span", caption));
      }),
    ),
  notice: ({ items }) => [
    el("p", el("b", "Warning. "), prose(items[0])),
    items.length > 1 &&
      el(
        "button.more",
        { type: "button", onclick: showWarnings },
        `See all ${items.length} warnings`,
      ),
  ],
  gauges: ({ gauges }) =>
    gauges.map(([name, share, text]) =>
      el(
        "p.gauge",
        el("span", name),
        el("span.bar", el("i.fill", { style: { width: asPercent(share) } })),
        el("b", text),
      ),
    ),
  table: ({ head, rows }) =>
    el(
      "table",
      el(
        "tr",
        head.map((text) => el("th", { scope: "col" }, text)),
      ),
      rows.map(([name, ...cells]) =>
        el(
          "tr",
          el(
            cells.length ? "th" : "th.group",
            { scope: "row", colspan: !cells.length && head.length },
            name,
          ),
          cells.map((text) => el("td", text)),
        ),
      ),
    ),
  texts: ({ items }) =>
    el(
      "ul.texts",
      items.map((text) => el("li", prose(text))),
    ),
  code: ({ code }) => el("pre", { tabindex: 0 }, code),
  membership: membershipChart,
  curve: costCurveChart,
  rows: rowsList,
  steps: stepsList,
  matrix: (_, report) => report.matrix.build(),
};

function blockElement(block, report) {
  if (block.type === "case") return caseSlot(report);
  const heading = block.title && el("h2", block.title, block.case && el("span.case", block.case));
  const body = [block.note && el("p.note", prose(block.note)), BLOCKS[block.type](block, report)];
  const attributes = { "data-block": block.key };
  if (!("folded" in block))
    return el(`section.block.${block.type}-block`, attributes, heading, body);
  const ontoggle = ({ target }) => {
    block.folded = !target.open;
    report.update();
  };
  return el(
    "details.block",
    { ...attributes, open: !block.folded, ontoggle },
    el("summary", heading),
    body,
  );
}

/** Holds the lists of the case on the map, and keeps open what the reader has unfolded. */
function caseSlot(report) {
  const slot = el("div.slot");
  let shown = null;
  report.onChange(() => {
    if (shown === report.state) return;
    shown = report.state;
    const open = Array.from(slot.querySelectorAll("details[open]"), (own) => own.dataset.block);
    fill(
      slot,
      shown.blocks.map((block) => blockElement(block, report)),
    );
    for (const own of slot.querySelectorAll("details")) own.open = open.includes(own.dataset.block);
  });
  return slot;
}

function showWarnings() {
  const warnings = document.querySelector('[data-block="warnings"]');
  warnings.tabIndex = -1;
  warnings.focus({ preventScroll: true });
  warnings.scrollIntoView({ block: "start" });
}

function buildPanel(report) {
  for (const old of byId("lead").querySelectorAll(".block")) old.remove();
  byId("lead").append(...report.data.headline.map((block) => blockElement(block, report)));
  fill(
    byId("panel"),
    report.data.blocks.map((block) => blockElement(block, report)),
  );
}
