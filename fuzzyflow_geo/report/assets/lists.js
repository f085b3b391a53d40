// Lists whose rows lead to the map. Long ones grow on request.

const FIRST_ROWS = 6;
const MORE_ROWS = 50;
const asPercent = (share) => `${(100 * share).toFixed(1)}%`;

/** A list of `count` items that `build` makes only when they are shown. */
function growingList(count, build, { first = FIRST_ROWS, leftOut = 0 } = {}) {
  const list = el("ol.rows");
  const more = el("button.more", {
    type: "button",
    onclick: () => grow(MORE_ROWS)?.querySelector("button")?.focus(),
  });
  const rest = el("p.note", `${grouped(leftOut)} more are left out of this page.`);
  function grow(extra) {
    const from = list.children.length;
    const to = Math.min(count, from + extra);
    for (let i = from; i < to; i++) list.append(el("li", build(i)));
    const left = count - to;
    more.textContent =
      left > MORE_ROWS ? `Show ${MORE_ROWS} of ${grouped(left)} more` : `Show ${left} more`;
    more.dataset.left = grouped(left + leftOut);
    more.hidden = left === 0;
    rest.hidden = left > 0 || !leftOut;
    return list.children[from];
  }
  grow(count <= first + 2 ? count : first);
  return [list, more, rest];
}

function rowsList(block, report) {
  const build = (i) => rowButton(block.rows[i], () => report.goTo(block.rows[i], block));
  return growingList(block.rows.length, build, block);
}

function rowButton(row, onclick) {
  row.button = el(
    "button.row",
    { type: "button", onclick },
    rowMark(row),
    el(
      "span.what",
      el("span.title", journey(row.title)),
      row.detail && el("span.detail", prose(row.detail)),
      row.more && el("span.detail", prose(row.more)),
      row.share !== undefined &&
        el("span.bar", el("i.fill", { style: { width: asPercent(row.share) } })),
      row.bar && rangeBar(row.bar),
    ),
    row.value &&
      el("span.amount", el("b.value", row.value), row.caption && el("span.detail", row.caption)),
  );
  return row.button;
}

function rowMark({ badge, style, piece }) {
  if (piece !== undefined) return swatch({ colour: pieceColour(piece), width: 4 });
  const look = STYLES[style];
  if (!badge) return look && swatch(look);
  return el(
    "span.badge",
    { style: { background: look.mark ?? look.colour, color: look.text ?? "#fff" } },
    badge,
  );
}

function rangeBar([low, mode, high, reference]) {
  return el(
    "span.bar",
    el("i.range", { style: { left: asPercent(low), width: asPercent(high - low) } }),
    reference !== undefined && el("i.reference", { style: { left: asPercent(reference) } }),
    el("i.mode", { style: { left: asPercent(mode) } }),
  );
}

function stepsList({ steps, leftOut }) {
  const build = (i) => {
    const { path, pushed, cost, residuals } = steps[i];
    const left = residuals.map(([from, to, room]) => [
      el("dt", journey([from, to])),
      el("dd", room),
    ]);
    return el(
      "details.step",
      el(
        "summary",
        el("b", `${i + 1}. Push ${pushed}`),
        cost && ` at ${cost} each`,
        el("span.detail", journey(path)),
      ),
      el("p.note", "Capacity left afterwards"),
      el("dl", left),
    );
  };
  return growingList(steps.length, build, { leftOut });
}
