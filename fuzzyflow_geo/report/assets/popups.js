// What a click on the map tells of a section, a station or a row.

function popup(title, subtitle, facts, attributes = []) {
  const list = (pairs) =>
    el(
      "dl",
      pairs
        .filter(Boolean)
        .map(([name, value]) => [el("dt", el("bdi", name)), el("dd", prose(String(value)))]),
    );
  return el(
    "div.popup",
    el("h3", journey(title)),
    subtitle && el("p.note", subtitle),
    list(facts),
    attributes.length > 0 && el("div.attributes", list(attributes)),
  );
}

function attributesOf(table, row) {
  return table.attributes
    .map(([name, column]) => [name, cell(column, row)])
    .filter(([, value]) => value !== undefined && value !== "");
}

function rowPopup(row, block) {
  const facts = row.facts ?? (row.value ? [[row.caption ?? "Value", row.value]] : []);
  return popup(row.title, row.facts ? (block?.case ?? block?.title) : row.detail, facts);
}

function sectionPopup(report, section) {
  const { data, network } = report;
  const { sections } = network;
  const triple = (columns) => columns.map((column) => cell(column, section));
  const source = (given) => (given[section] ? "given" : "assumed");
  const used = report.state && flowsOf(report.state).get(section);
  // The stored capacities and directions are those after a scenario's changes.
  const after = report.side === "before" ? " after the changes" : "";
  const row = report.marked.find((own) => own.style !== "cut" && own.sections?.includes(section));
  const facts = [
    ...(report.state ? flowFacts(report, section, used, triple(sections.capacity)) : []),
    [
      `Capacity${after}`,
      `${fuzzyText(triple(sections.capacity), data.unit)}, ${source(sections.capacityGiven)}`,
    ],
    [
      "Cost of one",
      `${fuzzyText(triple(sections.cost), data.costUnit)}, ${source(sections.costGiven)}`,
    ],
    ["Length", distance(cell(sections.length, section))],
    [`Direction${after}`, ["closed", "one way", "both ways"][sections.ways[section]]],
    data.pieces && ["Piece", data.pieces[section] + 1],
    ...(row?.facts?.map(([name, value]) => [
      `${STYLES[row.style].label}: ${name.toLowerCase()}`,
      value,
    ]) ?? []),
  ];
  const id = `Section ${network.sectionId(section)}`;
  const status = used?.bottleneck ? "Bottleneck" : used?.saturated ? "Saturated" : null;
  const subtitle = [status, used && id, report.state && report.caseName]
    .filter(Boolean)
    .join(" · ");
  const title = used ? stretchTitle(used.ends) : [id];
  return popup(title, subtitle, facts, attributesOf(sections, sections.line[section]));
}

/** As `part_title` in analysis/flows/stretches.py. */
function stretchTitle([start, end]) {
  return start && start === end ? [`track at ${start}`] : [start, end];
}

function flowFacts(report, section, used, bounds) {
  const { unit } = report.data;
  const { before, now } = report.currentCase;
  const amountIn = (state) => Math.abs(flowsOf(state).get(section)?.flow ?? 0);
  const flow = amountIn(report.state);
  const flows = before
    ? [
        ["Flow before", `${figure(amountIn(before))} ${unit}`],
        ["Flow after", `${figure(amountIn(now))} ${unit}`],
      ]
    : [["Flow", `${figure(flow)} ${unit}`]];
  if (!used && (report.side === "before" || !report.network.sections.ways[section])) return flows;
  const capacity = used?.capacity ?? atLevel(bounds, report.state.level);
  const reserve = used?.saturated ? 0 : capacity - flow;
  return [...flows, ["Reserve", `${figure(reserve)} of ${figure(capacity)}`]];
}

function stationPopup(report, row) {
  const { stations } = report.network;
  const { unit } = report.data;
  const throughput = stations.throughput.map((column) => cell(column, row));
  const hub = report.state?.hubs.find(([number]) => number === stations.number[row]);
  const after = report.side === "before" ? " after the changes" : "";
  const facts = [
    ...(report.matrix?.factsOf(row) ?? []),
    hub && ["Flow", `${figure(hub[1])} ${unit}`],
    throughput[1] !== undefined && [`Throughput${after}`, fuzzyText(throughput, unit)],
    ["On the track", stations.stops[row] ? "yes" : "no"],
    stations.otherNames[row] && ["Other names", stations.otherNames[row].replaceAll(";", "; ")],
    stations.codes[row] && ["Codes", stations.codes[row].replaceAll(";", "; ")],
  ];
  const status = hub?.[3] ? "Bottleneck station" : hub?.[2] ? "Saturated station" : "Station";
  const subtitle = hub ? `${status} · ${report.caseName}` : status;
  const content = popup([stations.name[row]], subtitle, facts, attributesOf(stations, row));
  content.append(report.matrix?.originButton(row) ?? "");
  return content;
}
