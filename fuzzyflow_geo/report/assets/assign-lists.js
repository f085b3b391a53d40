// The lists of a traffic plan's demands and corridors, and the card on the one that is chosen.

const pairOf = ({ demands }, demand) => [cell(demands.from, demand), cell(demands.to, demand)];
const useText = (use) => `${use < 1 ? clamp(Math.round(100 * use), use > 0, 99) : 100}%`;

function demandRow(plan, demand, key) {
  const { demands } = plan;
  const [wanted, carried, left] = ["demand", "carried", "left_behind"].map(
    (name) => demands[name][demand],
  );
  const blocked = cell(demands.blocked_at, demand);
  const row = { title: pairOf(plan, demand), value: figure(wanted), caption: "wanted" };
  if (left > 0) {
    const why = demands.blockedBy[demand] < 0 ? "No route" : `Blocked at ${blocked}`;
    row.detail = `${figure(carried)} of ${figure(wanted)} carried. ${why}`;
  } else if (demands.extra_cost[demand] > 0) {
    row.detail = `All carried, at ${figure(demands.extra_cost[demand])} more for lack of room`;
  }
  if (key === "left") return { ...row, value: figure(left), caption: "left" };
  if (key !== "affected") return row;
  const caption = cell(demands.change, demand);
  const name = ["diverted", "cheaper"].includes(caption) ? "cost" : "carried";
  const [before, after] = [demands[`${name}_before`][demand], demands[name][demand]];
  return {
    title: row.title,
    detail: `${name === "cost" ? "Cost" : "Carried"}: was ${figure(before)}, now ${figure(after)}`,
    value: name === "cost" ? figure(carried) : figure(Math.abs(after - before)),
    caption,
  };
}

function demandsList(block, report) {
  const holder = el("div");
  const show = (items) => {
    const build = (i) =>
      rowButton(demandRow(report.plan, items[i], block.key), () => report.chooseDemand(items[i]));
    fill(holder, growingList(items.length, build));
  };
  show(block.items);
  if (!block.filter || block.items.length <= FIRST_ROWS + 2) return holder;
  let texts = null;
  const oninput = ({ target }) => {
    texts ??= Array.from(block.items, (own) => searchable(pairOf(report.plan, own).join(" ")));
    const words = searchable(target.value).split(" ");
    show(block.items.filter((_, i) => words.every((word) => texts[i].includes(word))));
  };
  const name = "Find a demand by its stations";
  return [
    el("input.filter", { type: "search", placeholder: name, "aria-label": name, oninput }),
    holder,
  ];
}

function corridorsList({ items }, report) {
  const { parts } = report.plan;
  return growingList(items.length, (i) => {
    const part = items[i];
    const row = {
      title: [parts.name[part]],
      detail: `${figure(parts.flow[part])} of ${figure(parts.capacity[part])} ${report.data.unit}`,
      value: useText(parts.use[part]),
      caption: "full",
    };
    return rowButton(row, () => report.chooseParts([part]));
  });
}

/** Tells of the chosen corridor or demand, and leads on to the other kind. */
function chosenCard(_, report) {
  const card = el("div.chosen", { role: "status" });
  let shown;
  report.onChange(() => {
    const { chosen } = report;
    if (chosen === shown) return;
    shown = chosen;
    if (!chosen) {
      fill(card, el("p.note", "Choose a corridor to see who uses it, or a demand for its routes."));
      return;
    }
    const [title, facts, ...lists] = chosen.parts ? partCard(report) : demandCard(report);
    const clear = { type: "button", onclick: () => report.choose(null) };
    fill(card, el("button.more.clear", clear, "Clear"), popup(title, null, facts), lists);
    card.scrollIntoView({ block: "nearest" });
  });
  return card;
}

function partCard(report) {
  const { plan, data, chosen } = report;
  const { parts, routes } = plan;
  const [part] = chosen.parts;
  const own = (name) => parts[name]?.[part];
  const bounds = ["cap_min", "capacity", "cap_max"].map(own);
  const [from, to] = parts.ends.map((column) => cell(column, part));
  const [corridor] = report.corridorsOf(part).map((number) => report.corridors.get(number));
  const bottleneck = report.bottlenecks[own("bottleneck")];
  const facts = [
    ["Flow", `${figure(own("flow"))} ${data.unit}, ${useText(own("use"))} full`],
    ...(own("flow_back") > 0
      ? [
          [`To ${to}`, figure(own("flow_on"))],
          [`To ${from}`, figure(own("flow_back"))],
        ]
      : []),
    own("flow_before") >= 0 && ["Flow before", figure(own("flow_before"))],
    [
      corridor?.traffic ? "Spare capacity" : "Capacity",
      `${fuzzyText(bounds, data.unit)}, ${own("given") ? "given" : "assumed"}`,
    ],
    corridor && ["Size", `${tracksText(corridor.tracks)}, ${distance(own("length_m"))}`],
    corridor && ["Id", corridor.id],
    bottleneck && [
      `Bottleneck ${bottleneck.badge}`,
      `${bottleneck.value} ${bottleneck.caption} if its capacity were 1 higher`,
    ],
    own("stopsGrowth") && ["Stops growth", "yes"],
  ];
  const flows = new Map();
  for (const route of chosen.routes) {
    flows.set(routes.demand[route], (flows.get(routes.demand[route]) ?? 0) + routes.flow[route]);
  }
  const users = [...flows].sort((a, b) => b[1] - a[1]);
  const build = (i) => {
    const [demand, flow] = users[i];
    const caption = `of ${figure(plan.demands.demand[demand])}`;
    const row = { title: pairOf(plan, demand), value: figure(flow), caption };
    return rowButton({ ...row, share: flow / own("flow") }, () => report.chooseDemand(demand));
  };
  return [
    [own("name")],
    facts,
    el("h2", users.length ? "Who uses it" : "No demand uses it"),
    growingList(users.length, build),
  ];
}

function demandCard(report) {
  const { plan, data, chosen } = report;
  const { routes } = plan;
  const own = (name) => plan.demands[name]?.[chosen.demand];
  const before = (name) =>
    own(`${name}_before`) >= 0 ? `, before ${figure(own(`${name}_before`))}` : "";
  const facts = [
    ["Demand", fuzzyText(["demand_min", "demand", "demand_max"].map(own), data.unit)],
    ["Carried", figure(own("carried")) + before("carried")],
    own("left_behind") > 0 && ["Left behind", figure(own("left_behind"))],
    own("left_behind") > 0 && ["Blocked at", cell(plan.demands.blocked_at, chosen.demand)],
    ["Cost", `${figure(own("cost"))} ${data.costUnit}${before("cost")}`],
  ];
  const build = (i) => {
    const route = chosen.routes[i];
    const via = cell(routes.via, route);
    const row = {
      title: [via ? `Via ${via}` : "Direct"],
      detail: `${distance(routes.length[route])}, cost ${figure(routes.cost[route])} each`,
      value: figure(routes.flow[route]),
      share: routes.flow[route] / own("demand"),
    };
    return rowButton(row, () => report.showRoute(route));
  };
  return [
    pairOf(plan, chosen.demand),
    facts,
    chosen.routes.length > 0 && el("h2", "Its routes"),
    growingList(chosen.routes.length, build),
  ];
}

Object.assign(BLOCKS, { demands: demandsList, corridors: corridorsList, chosen: chosenCard });
