// What a click on the map tells of a section, a station or a row.

function factList(pairs) {
  return el(
    "dl",
    pairs
      .filter(Boolean)
      .map(([name, value]) => [el("dt", el("bdi", name)), el("dd", prose(String(value)))]),
  );
}

function popup(title, subtitle, facts, attributes = []) {
  return el(
    "div.popup",
    el("h3", journey(title)),
    subtitle && el("p.note", subtitle),
    factList(facts),
    attributeList(attributes),
  );
}

const attributeList = (pairs) => pairs.length > 0 && el("div.attributes", factList(pairs));

function attributesOf(table, row) {
  return table.attributes
    .map(([name, column]) => [name, cell(column, row)])
    .filter(([, value]) => value !== undefined && value !== "");
}

function rowPopup(row, block) {
  const facts = row.facts ?? (row.value ? [[row.caption ?? "Value", row.value]] : []);
  return popup(row.title, row.facts ? (block?.case ?? block?.title) : row.detail, facts);
}

/** A section's corridor, and then the section itself. */
function linePopup(report, section) {
  const { corridors, network } = report;
  const corridor = corridors.of[section];
  const id = network.sectionId(section);
  const attributes = attributesOf(network.sections, network.sections.line[section]);
  const own = sectionFacts(report, section);
  const marks = markFacts(report, section);
  if (corridor < 0) {
    const subtitle = statusOf(report, section, "A siding, or within a station or junction");
    return popup([`Section ${id}`], subtitle, [...own, ...marks], attributes);
  }
  const title = [corridors.label(corridor)];
  const subtitle = statusOf(report, corridors.shape(corridor), corridors.size(corridor));
  const facts = [...corridorFacts(report, corridor), ...marks];
  if (corridors.sectionsOf([corridor]).length === 1) {
    const told = new Set(facts.map((fact) => fact?.[0]));
    const more = own.filter((fact) => !told.has(fact?.[0]));
    return popup(title, subtitle, [...facts, ...more], attributes);
  }
  const content = popup(title, subtitle, facts);
  const summary = el("summary", "This track: section ", el("bdi", id));
  const fold = { open: !report.byCorridor, ontoggle: () => report.popup.update() };
  content.append(el("details", fold, summary, factList(own), attributeList(attributes)));
  return content;
}

/** A flow's values on a section or a corridor's shape, if it has any there. */
function flowOn(report, state, drawn) {
  return (drawn < report.network.count ? flowsOf(state) : totalsOf(state, report.corridors)).get(
    drawn,
  );
}

function statusOf(report, drawn, what) {
  const used = report.state && flowOn(report, report.state, drawn);
  const status = used?.bottleneck ? "Bottleneck" : used?.saturated ? "Full" : null;
  return [status, what, report.state && report.caseName].filter(Boolean).join(" · ");
}

// The stored capacities and directions are those after a scenario's changes.
const afterText = (report) => (report.side === "before" ? " after the changes" : "");
const sourceText = (given) => (given ? "given" : "assumed");

function corridorFacts(report, corridor) {
  const { unit } = report.data;
  const { id, capacity, given, basis, traffic } = report.corridors.get(corridor);
  const closed = basis === "closed";
  const spare = capacity.map((own, i) => Math.max(own - (traffic?.[2 - i] ?? 0), 0));
  return [
    ...report.leadingFacts(corridor),
    ...flowFacts(report, report.corridors.shape(corridor), closed ? null : spare),
    [
      `Capacity${afterText(report)}`,
      closed ? "closed" : `${fuzzyText(capacity, unit, amountText)}, ${sourceText(given)}`,
    ],
    !closed && basis && ["Based on", basis],
    traffic && ["Traffic today", fuzzyText(traffic, unit, amountText)],
    traffic && [`Spare${afterText(report)}`, fuzzyText(spare, unit, amountText)],
    ["Id", id],
  ];
}

function sectionFacts(report, section) {
  const { data, network, corridors } = report;
  const { sections } = network;
  const triple = (columns) => columns.map((column) => cell(column, section));
  const [capacity, cost] = [sections.capacity, sections.cost].map(triple);
  const given = sections.capacityGiven[section];
  // The page does not hold what traffic leaves of an idle track.
  const known = sections.ways[section] && !corridors.columns.traffic;
  return [
    ...flowFacts(report, section, known ? capacity : null),
    [
      `Capacity${afterText(report)}`,
      `${fuzzyText(capacity, data.unit, amountText)}, ${sourceText(given)}`,
    ],
    [
      "Cost of one",
      `${fuzzyText(cost, data.costUnit)}, ${sourceText(sections.costGiven[section])}`,
    ],
    ["Length", distance(cell(sections.length, section))],
    [`Direction${afterText(report)}`, ["closed", "one way", "both ways"][sections.ways[section]]],
    data.pieces && ["Piece", data.pieces[section] + 1],
  ];
}

/** What a ranking or a scenario says of a section. */
function markFacts(report, section) {
  const row = report.marked.find((own) => own.style !== "cut" && own.sections?.includes(section));
  return (row?.facts ?? []).map(([name, value]) => [
    `${STYLES[row.style].label}: ${name.toLowerCase()}`,
    value,
  ]);
}

/** `bounds` give the reserve where the flow does not pass. */
function flowFacts(report, drawn, bounds) {
  if (!report.state || (drawn >= report.network.count && !report.state.byCorridor)) return [];
  const { unit } = report.data;
  const { before, now } = report.currentCase;
  const amountIn = (state) => Math.abs(flowOn(report, state, drawn)?.flow ?? 0);
  const [used, flow] = [flowOn(report, report.state, drawn), amountIn(report.state)];
  const flows = before
    ? [
        ["Flow before", `${amountText(amountIn(before))} ${unit}`],
        ["Flow after", `${amountText(amountIn(now))} ${unit}`],
      ]
    : [["Flow", `${amountText(flow)} ${unit}`]];
  if (!used && (report.side === "before" || !bounds)) return flows;
  const capacity = used?.capacity ?? atLevel(bounds, report.state.level);
  const reserve = capacity - flow > 1e-6 * capacity ? capacity - flow : 0;
  return [...flows, ["Room left", `${amountText(reserve)} of ${amountText(capacity)}`]];
}

function stationPopup(report, row) {
  const { stations } = report.network;
  const { unit } = report.data;
  const throughput = stations.throughput.map((column) => cell(column, row));
  const hub = report.state?.hubs.find(([number]) => number === stations.number[row]);
  const after = afterText(report);
  const facts = [
    ...(report.matrix?.factsOf(row) ?? []),
    hub && ["Flow", `${figure(hub[1])} ${unit}`],
    throughput[1] !== undefined && [`Throughput${after}`, fuzzyText(throughput, unit)],
    ["On the track", stations.stops[row] ? "yes" : "no"],
    stations.otherNames[row] && ["Other names", stations.otherNames[row].replaceAll(";", "; ")],
    stations.codes[row] && ["Codes", stations.codes[row].replaceAll(";", "; ")],
  ];
  const status = hub?.[3] ? "Bottleneck station" : hub?.[2] ? "Full station" : "Station";
  const subtitle = hub ? `${status} · ${report.caseName}` : status;
  const content = popup([stations.name[row]], subtitle, facts, attributesOf(stations, row));
  content.append(report.matrix?.originButton(row) ?? "");
  return content;
}
