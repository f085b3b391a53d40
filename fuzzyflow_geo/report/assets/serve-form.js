// The form above a served page's answer: two stations, a question and its values.

const QUESTIONS = {
  corridors: "Corridors",
  maxflow: "Flow",
  mincost: "Cost",
  closures: "Closures",
  upgrades: "Upgrades",
};
// Each question's values: the key in the state, and the key in the request if that differs.
const VALUES = {
  corridors: [],
  maxflow: [["max_detour"], ["reversals"]],
  mincost: [["demand"], ["max_detour"], ["reversals"]],
  closures: [["closedDemand", "demand"], ["max_detour"]],
  upgrades: [["add"], ["target"], ["max_detour"]],
};
const REVERSALS = { anywhere: "anywhere", stations: "only at stations", none: "nowhere" };
const DOWNLOADS = {
  "report.html": "Report, to read offline",
  "layers.gpkg": "Layers, for a GIS",
  "tables.xlsx": "Tables",
  "changes.toml": "Changes, as a scenario file",
};

const button = (text, onclick, more = {}) =>
  el("button.act", { type: "button", onclick, ...more }, text);

const field = (label, control) => el("label.field", el("span", label), control);

const valueInput = (more) =>
  el("input", { type: "text", autocomplete: "off", maxlength: 100, ...more });

/** A search box that shows the station whose row `chosen` gives, or none for null. */
function stationField(bench, id, label, chosen, choose) {
  const { stations } = bench.base;
  const hint = "Click the map, or type a name";
  const box = searchBox({ ...amongStations(stations), id, label, hint, choose });
  const input = box.firstChild;
  const show = () => (input.value = stations.name[chosen()] ?? "");
  input.addEventListener("focus", () => input.select());
  input.addEventListener("blur", () => {
    if (!input.value && chosen() !== null) choose(null);
    show();
  });
  let shown;
  bench.onChange(() => {
    if (shown !== chosen()) show();
    shown = chosen();
  });
  return el("div.end", el("label", { for: id }, label.split(" ").at(-1)), box);
}

function endsForm(bench) {
  const end = (key, label) =>
    stationField(
      bench,
      key,
      label,
      () => bench.state[key],
      (row) => bench.setEnds({ [key]: row }),
    );
  const swap = () => bench.setEnds({ from: bench.state.to, to: bench.state.from });
  return el(
    "div.ends",
    end("from", "From"),
    end("to", "To"),
    button("Swap", swap),
    button("Clear", () => bench.setEnds({ from: null, to: null })),
  );
}

function questionSwitch(bench) {
  const choice = ([question, name]) => {
    const onchange = () => bench.set({ question });
    const input = el("input", { type: "radio", name: "question", onchange });
    bench.onChange(() => (input.checked = bench.state.question === question));
    return el("label", input, el("span", name));
  };
  const label = { role: "radiogroup", "aria-label": "Question" };
  return el("div.sides", label, Object.entries(QUESTIONS).map(choice));
}

function valuesForm(bench) {
  const { unit } = bench.base;
  const bound = (key, label, control) => {
    control.value = bench.state[key];
    control.addEventListener("change", () => bench.set({ [key]: control.value }));
    const element = field(label, control);
    bench.onChange(() => {
      element.hidden = !VALUES[bench.state.question].some(([own]) => own === key);
    });
    return element;
  };
  const text = (key, label, placeholder) => bound(key, label, valueInput({ placeholder }));
  const rules = Object.entries(REVERSALS).map(([value, name]) => el("option", { value }, name));
  const options = el(
    "details.options",
    { open: Boolean(bench.state.max_detour) || bench.state.reversals !== "anywhere" },
    el("summary", "Limits on routes"),
    el(
      "div.fields",
      text("max_detour", "Longest detour, × the shortest", "any"),
      bound("reversals", "Trains may reverse", el("select", rules)),
    ),
  );
  bench.onChange(() => (options.hidden = !options.querySelector(".field:not([hidden])")));
  return [
    el(
      "div.fields",
      text("demand", `Demand, ${unit}`, "45 or 45+-8"),
      text("closedDemand", `Demand, ${unit}, to rank by cost`, "none: rank by the flow lost"),
      text("add", `Try adding, ${unit}`, "one track"),
      text("target", `Flow to reach, ${unit}`, "none"),
    ),
    options,
  ];
}

/** What to do next, until there is an answer. */
function nextStep(bench) {
  const note = el("p.note", { id: "next-step" });
  const rows = bench.settings.example.map((name) => bench.base.stations.name.indexOf(name));
  const names = journey(bench.settings.example);
  const example = button(["Try ", names], () => bench.setEnds({ from: rows[0], to: rows[1] }));
  bench.onChange(() => {
    const { from, to } = bench.state;
    note.hidden = from !== null && to !== null;
    if (!bench.base.stations.name.length) {
      fill(note, prose("No station is on the track. To ask questions, start with --stations."));
    } else if (from === null && to === null) {
      fill(note, "Click two stations to see how much can move. ", rows.length > 0 && example);
    } else fill(note, `Now choose where trains ${from === null ? "start" : "end"}.`);
  });
  return note;
}

function downloadMenu(bench) {
  const sample = bench.settings.example.length > 0 && { "network.gpkg": "The sample network" };
  const entry = ([name, text]) => {
    const onclick = () => {
      close();
      bench.download(name);
    };
    return el("button", { type: "button", onclick }, text, el("span.detail", name));
  };
  const summary = el("summary.act", "Download");
  const entries = Object.entries({ ...DOWNLOADS, ...sample }).map(entry);
  const menu = el("details.downloads", summary, el("div.menu", entries));
  function close() {
    menu.open = false;
    summary.focus();
  }
  menu.addEventListener("keydown", (event) => event.key === "Escape" && close());
  addEventListener("click", ({ target }) => menu.contains(target) || (menu.open = false));
  return menu;
}

function askingForm(bench) {
  const link = new LinkForm(bench);
  const element = el(
    "section",
    { id: "ask", "aria-label": "Question and changes" },
    endsForm(bench),
    questionSwitch(bench),
    valuesForm(bench),
    nextStep(bench),
    el("div.bar-of-tools", corridorSearch(bench), link.opener, downloadMenu(bench)),
    link.element,
    changeList(bench),
  );
  return { element, link };
}
