// The controls on and under the map.

function buildControls(report) {
  const { data, network } = report;
  const whole = el(
    "button.tool",
    { type: "button", onclick: () => report.showWhole() },
    "Reset view",
  );
  fill(
    byId("tools"),
    network.stations.name.length > 0 && stationSearch(report),
    layerSwitches(report),
    whole,
    report.moreTools(),
  );
  byId("dock").className = "";
  fill(byId("dock"), data.cases.length > 1 && [caseControl(report), readout(report)]);
}

function layerSwitches(report) {
  const { data } = report;
  const hasFlow = Boolean(report.state);
  const names = {
    flow: hasFlow && "Flow",
    bottlenecks: hasFlow && !data.muted && "Bottlenecks",
    marks:
      report.marksName ??
      (data.blocks.some((block) => block.rows?.some((row) => row.style)) &&
        (data.pieces ? "Findings" : data.muted ? "Ranking" : report.side ? "Changes" : "Breaks")),
    track: hasFlow ? "Idle track" : "Track",
    stations: "Stations",
    tiles: report.baseMap && "Base map",
  };
  const box = (key) =>
    el("input", {
      type: "checkbox",
      checked: report.shown[key],
      onchange: (event) =>
        report.update({ shown: { ...report.shown, [key]: event.target.checked } }),
    });
  const switches = Object.entries(names).map(([key, name]) => name && el("label", box(key), name));
  const unserved =
    data.tiles &&
    !report.baseMap &&
    el("p.note", "This base map shows only when a web server serves the page.");
  const menu = el(
    "details.layers",
    el("summary.tool", "Layers"),
    el("div.menu", switches, unserved),
  );
  menu.addEventListener("keydown", (event) => event.key === "Escape" && (menu.open = false));
  report.listen("click movestart", () => (menu.open = false));
  return menu;
}

function sideSwitch(report) {
  const choice = ([side, name]) =>
    el(
      "label",
      el("input", {
        type: "radio",
        name: "side",
        checked: side === report.side,
        onchange: () => report.update({ side }),
      }),
      el("span", name),
    );
  const sides = { before: "Before", after: "After", change: "Change" };
  return el(
    "div.sides",
    { role: "radiogroup", "aria-label": "Scenario" },
    Object.entries(sides).map(choice),
  );
}

function caseControl(report) {
  const { cases } = report.data;
  const slider = el("input", {
    id: "level",
    type: "range",
    min: 0,
    max: cases.length - 1,
    step: 1,
    value: report.caseIndex,
    "aria-label": "Case, from pessimistic to optimistic",
    autocomplete: "off",
    oninput: () => report.update({ caseIndex: Number(slider.value) }),
  });
  report.onChange(() => {
    slider.value = report.caseIndex;
    slider.setAttribute("aria-valuetext", report.currentCase.name);
  });
  const stop = (caseIndex) =>
    el("span", { onclick: () => report.update({ caseIndex }) }, cases[caseIndex].name);
  return el(
    "div.control",
    el(
      "div.rail",
      el(
        "div.stops",
        cases.map(() => el("i")),
      ),
      slider,
    ),
    el(
      "div.names",
      { "aria-hidden": "true" },
      [0, (cases.length - 1) / 2, cases.length - 1].map(stop),
    ),
  );
}

function readout(report) {
  const output = el("div", { id: "readout", role: "status" });
  report.onChange(() => {
    const { state, currentCase, side } = report;
    // On a served page, the form pushes the table of before and after out of sight.
    const compared = side === "change" || (side === "after" && report.editor);
    const before = compared ? currentCase.before : null;
    const total = ([name, value, unit], i) => {
      const old = before?.totals[i]?.[0] === name && el("span.old", `${before.totals[i][1]} → `);
      return el("p.total", el("span.detail", name), old, el("b", value), " ", el("bdi", unit));
    };
    fill(
      output,
      el("p.which", el("b", report.caseName), el("span.detail", currentCase.meaning)),
      state && el("div.totals", state.totals.map(total)),
      before?.alert && el("p.alert", `Before: ${before.alert}`),
      state?.alert && el("p.alert", state.alert),
    );
  });
  return output;
}
