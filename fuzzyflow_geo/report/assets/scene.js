// Turns flows into strokes: runs of sections with one style and one width, in drawing order.

const DRAWING_ORDER = [
  ...["backdrop", "same", "light", "busy", "heavy", "saturated", "roomy", "bottleneck"],
  ...["less", "more", "turned"],
];
const [THINNEST, WIDEST] = [2, 14];

function valuesAt(table, i) {
  return {
    flow: cell(table.flow, i),
    capacity: cell(table.capacity, i),
    saturated: Boolean(table.saturated[i]),
    bottleneck: Boolean(table.bottleneck[i]),
  };
}

/** A flow's values by section. */
function flowsOf(state) {
  state.bySection ??= new Map(
    Array.from(state.sections, (section, i) => [section, valuesAt(state, i)]),
  );
  return state.bySection;
}

/** Its totals by corridor's shape, and the bottlenecks within stations and junctions. */
function totalsOf(state, corridors) {
  const totals = state.byCorridor;
  if (!totals) return flowsOf(state);
  state.byShape ??= new Map([
    ...Array.from(totals.corridors, (own, i) => [corridors.shape(own), valuesAt(totals, i)]),
    ...[...flowsOf(state)].filter(([section, own]) => own.bottleneck && corridors.of[section] < 0),
  ]);
  return state.byShape;
}

/** What shows a row: its corridors' shapes from afar, or else its sections. */
const drawnOf = (row, byCorridor) => (byCorridor && row.shapes) || row.sections || [];

/** One scale serves every case and zoom, so that widths can be compared. */
function widthScale(cases, network) {
  const states = cases.flatMap((own) => [own.now, own.before]).filter(Boolean);
  const flows = states.flatMap((state) => [state.flow, state.byCorridor?.flow ?? state.flow]);
  const most = largest(flows.map(({ values }) => largest(Array.from(values, Math.abs))));
  // Real track winds, and stays legible only with a finer pen than a sketch takes.
  const widest = network.isSketch ? WIDEST : WIDEST * 0.6;
  const width = (flow) => Math.max(THINNEST, Math.round((2 * widest * flow) / (most || 1)) / 2);
  return { most, width };
}

class Strokes {
  constructor() {
    this.groups = new Map();
  }

  /** A negative `flow` runs against the section's geometry. */
  add(style, width, section, flow, colour) {
    const key = `${style} ${width} ${colour}`;
    if (!this.groups.has(key)) {
      const look = { ...STYLES[style], width, ...(colour && { colour }) };
      this.groups.set(key, { style, look, sections: [], reversed: [], arrows: false });
    }
    const group = this.groups.get(key);
    group.sections.push(section);
    group.reversed.push(flow < 0);
    group.arrows ||= flow !== 0;
  }

  inOrder() {
    const rank = (group) => DRAWING_ORDER.indexOf(group.style);
    return [...this.groups.values()].sort(
      (a, b) => rank(a) - rank(b) || b.look.width - a.look.width,
    );
  }
}

function flowStrokes(flows, scale, { muted, shown }) {
  const strokes = new Strokes();
  for (const [section, { flow, capacity, saturated, bottleneck }] of flows) {
    const amount = shown.flow ? Math.abs(flow) : 0;
    const width = scale.width(amount);
    const use = useStyle(amount / capacity);
    if (muted) {
      if (amount) strokes.add("backdrop", 2.5, section, flow);
    } else if (bottleneck && shown.bottlenecks) {
      if (saturated || !capacity) strokes.add("bottleneck", width, section, flow);
      else if (amount) strokes.add("roomy", width, section, flow, STYLES[use].colour);
      else strokes.add("roomy", width, section, 0, STYLES.idle.colour);
    } else if (amount) {
      strokes.add(saturated ? "saturated" : use, width, section, flow);
    }
  }
  return strokes.inOrder();
}

function changeStrokes(before, after, scale) {
  const strokes = new Strokes();
  for (const section of new Set([...after.keys(), ...before.keys()])) {
    const [old, now] = [before, after].map((flows) => flows.get(section)?.flow ?? 0);
    const change = Math.abs(now) - Math.abs(old);
    if (old * now < 0) strokes.add("turned", scale.width(Math.abs(now)), section, now);
    else if (Math.abs(change) > 1e-9 * scale.most) {
      strokes.add(change > 0 ? "more" : "less", scale.width(Math.abs(change)), section, now || old);
    } else if (now) strokes.add("same", THINNEST, section, now);
  }
  return strokes.inOrder();
}

function pieceStrokes(pieces) {
  const strokes = new Strokes();
  pieces.forEach((piece, section) => {
    const style = piece ? "otherPieces" : "largestPiece";
    strokes.add(style, STYLES[style].width, section, 0, pieceColour(piece));
  });
  return [...strokes.groups.values()].sort((a, b) => a.look.width - b.look.width);
}

/** The lines of rows that have a style. Earlier rows are drawn last, and so on top. */
function rowStrokes(rows, byCorridor) {
  const strokes = new Strokes();
  for (const row of [...rows].reverse()) {
    const { width } = STYLES[row.style];
    if (!width) continue;
    for (const section of drawnOf(row, byCorridor)) strokes.add(row.style, width, section, 0);
  }
  return [...strokes.groups.values()];
}
