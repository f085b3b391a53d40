// The map of a traffic plan. A part is a row of corridors, or a station with a throughput.

Object.assign(STYLES, {
  otherDemands: { label: "Other demands", colour: "#b9c6d2" },
  routeBefore: { label: "Route before the changes", colour: "#c2570c", dash: [2, 7] },
  route: { label: "Chosen routes", colour: "#6b3fa0" },
});

const sliceOf = (items, starts, i) => Array.from(items.slice(starts[i], starts[i + 1]));
const numbersTo = (count) => Array.from({ length: count }, (_, i) => i);

class AssignReport extends Report {
  constructor(map, data) {
    super(map, data);
    const { parts } = (this.plan = data.assign);
    this.chosen = null;
    this.side = parts.flow_before ? "after" : null;
    this.marksName = this.side && "Changes";
    this.firstHub = parts.starts.length - 1;
    this.partOf = new Map();
    for (const part of numbersTo(this.firstHub)) {
      for (const shape of this.shapesOf(part)) this.partOf.set(shape, part);
    }
    for (const row of this.rowBlocks.flatMap((block) => block.rows)) {
      if (row.parts) Object.assign(row, this.placeOf(Array.from(row.parts)));
    }
    this.bottlenecks = this.rowBlocks.find(({ key }) => key === "bottlenecks")?.rows ?? [];
    const most = largest([...parts.flow, ...(parts.flow_before ?? [])]) || 1;
    const widest = this.network.isSketch ? WIDEST : WIDEST * 0.6;
    this.scale = {
      most,
      width: (flow) => Math.max(1.5, Math.round((2 * widest * flow) / most) / 2),
    };
  }

  corridorsOf(part) {
    const { corridors, starts } = this.plan.parts;
    return part < this.firstHub ? sliceOf(corridors, starts, part) : [];
  }

  shapesOf(part) {
    return this.corridorsOf(part).map((corridor) => this.corridors.shape(corridor));
  }

  placeOf(parts) {
    const corridors = parts.flatMap((part) => this.corridorsOf(part));
    if (corridors.length) return this.corridors.place(corridors);
    return { point: this.plan.parts.points[parts[0] - this.firstHub] };
  }

  choose(chosen, selected = null) {
    this.deselect();
    this.update({ chosen, selected });
  }

  chooseParts(parts, { inPlace = false } = {}) {
    const { routes } = this.plan;
    const passes = (route) => sliceOf(routes.parts, routes.starts, route).includes(parts[0]);
    const chosen = { parts, routes: numbersTo(routes.flow.length).filter(passes) };
    const place = this.placeOf(parts);
    if (!inPlace) this.frame([place, this.placeOfRoutes(chosen.routes)]);
    this.choose(chosen, place);
  }

  chooseDemand(demand) {
    const { routes, routesBefore, demands } = this.plan;
    const [now, before] = [routes, routesBefore].map((own) =>
      numbersTo(own?.flow.length ?? 0).filter((route) => own.demand[route] === demand),
    );
    const ends = demands.ends.map((end) => this.network.stationRow.get(end[demand]));
    const segment = ends.map((row) => this.network.stationPoint(row));
    const block = this.bottlenecks[demands.blockedBy[demand]];
    const left = demands.left_behind[demand] > 0 ? { segment, point: block?.point } : null;
    this.frame([
      { segment },
      block ?? {},
      this.placeOfRoutes(now),
      this.placeOfRoutes(before, routesBefore),
    ]);
    this.choose({ demand, ends, routes: now, before, block }, left);
  }

  showRoute(route) {
    this.update({ selected: this.placeOfRoutes([route]) });
  }

  placeOfRoutes(chosen, routes = this.plan.routes) {
    return this.placeOf([...flowsByPart(routes, chosen).keys()]);
  }

  frame(places) {
    fitBox(this.map, this.network.boxOf(places), { maxZoom: 13 });
  }

  goTo(row, block) {
    if (row.parts) this.chooseParts(Array.from(row.parts));
    else super.goTo(row, block);
  }

  showWhole() {
    this.chosen = null;
    super.showWhole();
  }

  hit({ layerPoint }) {
    const others = this.shown.track ? this.trackSections() : [];
    return this.layer.find(layerPoint, [...this.partOf.keys()], others);
  }

  click(event) {
    const { row, section } = this.hit(event) ?? {};
    const part = this.partOf.get(this.corridors.shape(this.corridors.at(section)));
    const parts = row?.parts ?? (part !== undefined && [part]);
    if (parts) this.chooseParts(Array.from(parts), { inPlace: true });
    else super.click(event);
  }

  moreTools() {
    return this.side && sideSwitch(this);
  }

  /** While something is chosen, the numbers of other bottlenecks would only distract. */
  get marked() {
    const rows = super.marked;
    return this.chosen || this.side === "before"
      ? rows.filter(({ style }) => style !== "cut")
      : rows;
  }

  drawLegend(scene) {
    super.drawLegend(scene);
    const sample = roundStep(this.scale.most / 2.5);
    const what = `Width: ${figure(sample)} ${this.data.unit}`;
    const look = { colour: "#7d8894", width: this.scale.width(sample) };
    if (!this.chosen) byId("legend").firstChild.append(el("li", swatch(look), what));
  }

  scene() {
    const scene = super.scene();
    if (scene.track) Object.assign(scene.track, { style: "idle", colour: STYLES.idle.colour });
    return { ...scene, flows: this.chosen ? this.chosenStrokes() : this.loadStrokes() };
  }

  loadStrokes() {
    const { flow, flow_before: before, use, bottleneck } = this.plan.parts;
    const strokes = new Strokes();
    for (const part of numbersTo(this.firstHub)) {
      let [style, amount] = [use[part] === 1 ? "saturated" : useStyle(use[part]), flow[part]];
      if (this.side === "before") [style, amount] = ["backdrop", before[part]];
      else if (this.side === "change") {
        amount = Math.abs(flow[part] - before[part]);
        style =
          amount <= 1e-9 * this.scale.most ? "same" : flow[part] > before[part] ? "more" : "less";
      } else if (bottleneck[part] >= 0) style = "bottleneck";
      if (amount > 0 || ["bottleneck", "same"].includes(style))
        this.stroke(strokes, style, this.scale.width(amount), part);
    }
    return strokes.inOrder();
  }

  /** The choice has a scale of its own, as one demand is thin beside a whole corridor's flow. */
  chosenStrokes() {
    const { parts, routes, routesBefore } = this.plan;
    const strokes = new Strokes();
    for (const part of numbersTo(this.firstHub)) {
      if (parts.flow[part] > 0) this.stroke(strokes, "otherDemands", 2, part);
    }
    const flows = flowsByPart(routes, this.chosen.routes);
    for (const part of flowsByPart(routesBefore, this.chosen.before ?? []).keys()) {
      if (!flows.has(part)) this.stroke(strokes, "routeBefore", 3, part);
    }
    const most = largest([...flows.values()]);
    for (const [part, flow] of flows)
      this.stroke(strokes, "route", 2 + Math.round((6 * flow) / most), part);
    for (const part of this.chosen.block?.parts ?? []) this.stroke(strokes, "bottleneck", 5, part);
    return [...strokes.groups.values()];
  }

  stroke(strokes, style, width, part) {
    for (const shape of this.shapesOf(part)) strokes.add(style, width, shape, 0);
  }

  /** The chosen demand's ends come first, and then the stations with the most demand. */
  sceneStations() {
    const { stationRow } = this.network;
    const chosen = new Map();
    const include = (row, more) => chosen.set(row, { ...chosen.get(row), row, ...more });
    this.chosen?.ends?.forEach((row, i) => include(row, { role: i ? "To" : "From" }));
    if (this.shown.stations) {
      const busiest = this.plan.stations.slice(0, 40);
      for (const number of busiest) include(stationRow.get(number), { strong: true });
    }
    for (const station of super.sceneStations())
      include(station.row, { ...station, ...chosen.get(station.row) });
    return [...chosen.values()];
  }
}

/** The flow of some routes on each part that they use. */
function flowsByPart(routes, chosen) {
  const flows = new Map();
  for (const route of chosen) {
    for (const part of sliceOf(routes.parts, routes.starts, route)) {
      flows.set(part, (flows.get(part) ?? 0) + routes.flow[route]);
    }
  }
  return flows;
}

REPORT_KINDS.assign = AssignReport;
