// The membership and cost charts, as SVG.

const CHART_WIDTH = 360;

/** A plot area with its axes and scales. */
function plot({ height, left, xRange, yMost, yTicks, xTitle, yTitle, summary }) {
  const [top, right, bottom] = [22, CHART_WIDTH - 12, height - 34];
  const x = (value) => left + ((value - xRange[0]) / (xRange[1] - xRange[0])) * (right - left);
  const y = (value) => bottom - (value / yMost) * (bottom - top);
  const root = svg(
    "svg.chart",
    { viewBox: `0 0 ${CHART_WIDTH} ${height}`, role: "img", "aria-label": summary },
    yTicks.map((value) => [
      svg(value ? "line.grid" : "line.axis", { x1: left, x2: right, y1: y(value), y2: y(value) }),
      svg("text.end", { x: left - 6, y: y(value) + 3.5 }, tickText(value)),
    ]),
    ticks(...xRange, tickText(Math.round(xRange[1])).length > 5 ? 4 : 7).map((value) => [
      svg("line.axis", { x1: x(value), x2: x(value), y1: bottom, y2: bottom + 4 }),
      svg("text.middle", { x: x(value), y: bottom + 16 }, tickText(value)),
    ]),
    svg("text.end", { x: right, y: height - 3 }, xTitle),
    svg("text", { x: 0, y: 10 }, yTitle),
  );
  const points = (pairs) =>
    pairs.map(([a, b]) => `${x(a).toFixed(1)},${y(b).toFixed(1)}`).join(" ");
  const add = (selector, attributes, text) => root.appendChild(svg(selector, attributes, text));
  return {
    root,
    x,
    y,
    right,
    add,
    trace: (selector, pairs) => add(selector, { points: points(pairs) }),
  };
}

function ticks(least, most, count) {
  const step = roundStep((most - least) / count);
  const first = Math.ceil(least / step);
  return Array.from({ length: Math.floor(most / step) - first + 1 }, (_, i) => (first + i) * step);
}

const tickText = (value) => String(Number(value.toPrecision(10)));
const chartKey = (...entries) =>
  el(
    "ul.key",
    entries.filter(Boolean).map(([kind, text]) => el("li", el(`i.${kind}`), text)),
  );

function membershipChart(block, report) {
  const { cuts, paper, demand } = block;
  const rising = cuts.map(([alpha, low]) => [low, alpha]);
  const falling = cuts
    .filter((cut) => cut[2] !== null)
    .map(([alpha, , high]) => [high, alpha])
    .reverse();
  const unbounded = falling.length < cuts.length;
  const values = [...[...rising, ...falling].map(([value]) => value), ...paper, ...(demand ?? [])];
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const spread = most - least > 1e-9 * most ? most - least : most || 1;
  const xRange = [Math.max(0, least - 0.08 * spread), most + (unbounded ? 0.45 : 0.08) * spread];
  const chart = plot({
    height: 150,
    left: 26,
    xRange,
    yMost: 1,
    yTicks: [0, 0.5, 1],
    xTitle: block.unit,
    yTitle: "possibility",
    summary: block.summary,
  });

  const [lastValue, lastAlpha] = falling.at(-1);
  chart.trace("polygon.exact-area", [...rising, ...falling, [lastValue, 0]]);
  if (unbounded) {
    const edge = [
      [lastValue, lastAlpha],
      [xRange[1], lastAlpha],
    ];
    chart.trace("polygon.unfit-area", [[lastValue, 0], ...edge, [xRange[1], 0]]);
    chart.trace("polyline.unfit", edge);
    chart.add(
      "text.end.unfit-text",
      { x: chart.right, y: chart.y(lastAlpha) - 5 },
      "may not fit →",
    );
  }
  const triangle = ([low, mode, high]) => [
    [low, 0],
    [mode, 1],
    [high, 0],
  ];
  if (demand) chart.trace("polyline.demand", triangle(demand));
  chart.trace("polyline.exact", [...rising, ...falling]);
  chart.trace("polyline.paper", triangle(paper));
  for (const [value, alpha] of block.joined ? [] : [...rising, ...falling]) {
    chart.add("circle.solved", { cx: chart.x(value), cy: chart.y(alpha), r: 1.8 });
  }

  const marker = chart.add("circle.marker", { r: 4.5 });
  report.onChange(() => {
    const { level } = report.currentCase.now;
    const [alpha, low, high] = cuts.find((cut) => Math.abs(cut[0] - 1 + Math.abs(level)) < 1e-9);
    // Luck raises a flow but lowers a cost.
    const value = level > 0 === (block.key === "flow") ? high : low;
    marker.setAttribute("cx", value === null ? chart.right : chart.x(value));
    marker.setAttribute("cy", chart.y(alpha));
    marker.style.display = report.side === "before" || value === null ? "none" : "";
  });
  const key = chartKey(
    ["exact", "Exact range"],
    ["paper", `Estimate of Bozhenyuk et al.: ${block.paperText}, centre and spreads`],
    demand && ["demand", "Demand"],
    ["marker", "Case shown"],
  );
  return [chart.root, key];
}

function costCurveChart({ curves, demand, units, title }) {
  const [pessimistic, plausible, optimistic] = curves;
  const volume = largest(curves.flat().map((point) => point[0])) || 1;
  const cost = largest(curves.flat().map((point) => point[1])) || 1;
  const yTicks = ticks(0, cost * 1.05, 5);
  const ends = curves.map((curve) => `${figure(curve.at(-1)[1])} for ${figure(curve.at(-1)[0])}`);
  const chart = plot({
    height: 200,
    left: 10 + 6.5 * largest(yTicks.map((tick) => tickText(tick).length)),
    xRange: [0, volume * 1.04],
    yMost: cost * 1.05,
    yTicks,
    xTitle: units[0],
    yTitle: units[1],
    summary: `${title}. At the maximum flow, from pessimistic to optimistic: ${ends.join("; ")}.`,
  });
  // Past the pessimistic maximum there is no upper bound, so the band is open at the top.
  const [limit, top] = [pessimistic.at(-1)[0], cost * 1.05];
  const atLimit = [limit, interpolate(optimistic, limit)];
  const [within, beyond] = [(v) => v < limit, (v) => v > limit].map((test) =>
    optimistic.filter(([v]) => test(v)),
  );
  chart.trace("polygon.exact-area", [...pessimistic, atLimit, ...within.reverse()]);
  if (beyond.length)
    chart.trace("polygon.unfit-area", [[limit, top], atLimit, ...beyond, [volume, top]]);
  chart.trace("polyline.bound", pessimistic);
  chart.trace("polyline.bound", optimistic);
  chart.trace("polyline.exact", plausible);
  chart.trace("polyline.demand", [[demand[0], 0], demand]);
  chart.add("circle.solved", { cx: chart.x(demand[0]), cy: chart.y(demand[1]), r: 3.5 });
  const key = chartKey(
    ["exact", "Most plausible"],
    ["band", "Possible"],
    beyond.length > 0 && ["open", "May not fit"],
    ["demand", "Demand"],
  );
  return [chart.root, key];
}

function interpolate(curve, volume) {
  const next = curve.findIndex(([own]) => own >= volume);
  if (next <= 0) return curve.at(next)[1];
  const [[x0, y0], [x1, y1]] = [curve[next - 1], curve[next]];
  return y0 + ((y1 - y0) * (volume - x0)) / (x1 - x0);
}
