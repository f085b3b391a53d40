// The report's state, and what it does when the reader acts.

// A kind of page puts its subclass here, under the key that its data have.
const REPORT_KINDS = {};

function reportOf(map, data) {
  const kind = Object.keys(REPORT_KINDS).find((key) => key in data);
  return new (REPORT_KINDS[kind] ?? Report)(map, data);
}

class Report {
  constructor(map, data) {
    Object.assign(this, { map, data, listeners: [], undoings: [], selected: null, found: -1 });
    this.network = new Network(data);
    this.corridors = this.network.corridors;
    this.caseIndex = Math.floor(data.cases.length / 2);
    this.side = data.cases[0]?.before ? "after" : null;
    this.shown = {
      flow: true,
      bottlenecks: true,
      marks: true,
      track: true,
      stations: true,
      tiles: true,
    };
    this.scale = widthScale(data.cases, this.network);
    this.matrix = data.matrix && new Matrix(this);
    this.pieces = data.pieces && pieceStrokes(data.pieces);
    this.baseMap = map.baseMap;
    this.listen("baseload", () => this.update());
    this.layer = new SceneLayer(this.network, () => this.editor?.marks(this) ?? []).addTo(map);
    this.popup = L.popup({
      maxWidth: 320,
      minWidth: 210,
      className: "report-popup",
    });
    this.corridors.placeRows(data);
    this.listen("click", (event) => this.click(event));
    this.listen(
      "mousemove",
      L.Util.throttle((event) => this.hover(event), 80),
    );
    this.listen(
      "popupclose",
      ({ popup }) => popup === this.popup && this.update({ selected: null, describe: null }),
    );
    this.listen("zoomend", () => {
      if (this.layer.scene?.byCorridor === !this.byCorridor) this.update();
    });
  }

  /** Follow an event of the map until `remove`. */
  listen(type, listener) {
    this.map.on(type, listener);
    this.undoings.push(() => this.map.off(type, listener));
  }

  /** Leave the map to another report. */
  remove() {
    for (const undo of this.undoings) undo();
    for (const layer of [this.popup, this.layer]) layer.remove();
  }

  /** Whether the map is too far out to tell a corridor's tracks apart. */
  get byCorridor() {
    return this.map.getZoom() < TRACKS_FROM_ZOOM;
  }

  /** A flow as the map draws it at this zoom. */
  drawnFlows(state) {
    return this.byCorridor ? totalsOf(state, this.corridors) : flowsOf(state);
  }

  get currentCase() {
    return this.data.cases[this.caseIndex];
  }

  /** The flow on the map, if this view has one. */
  get state() {
    return this.currentCase?.[this.side === "before" ? "before" : "now"];
  }

  get caseName() {
    const side = { before: ", before", after: ", after", change: ", before and after" }[this.side];
    return `${this.currentCase.name} case${side ?? ""}`;
  }

  get rowBlocks() {
    return [...this.data.blocks, ...(this.state?.blocks ?? [])].filter(
      (block) => block.type === "rows",
    );
  }

  /** The rows that are drawn on the map: those with a style, unless their list is folded. */
  get marked() {
    const isShown = ({ style }) =>
      style === "cut"
        ? this.shown.bottlenecks && this.side !== "change"
        : style && this.shown.marks && this.side !== "before";
    return this.rowBlocks.flatMap((block) => (block.folded ? [] : block.rows.filter(isShown)));
  }

  onChange(listener) {
    this.listeners.push(listener);
  }

  update(changes = {}) {
    const newCase = "caseIndex" in changes || "side" in changes;
    this.selected?.button?.removeAttribute("aria-current");
    Object.assign(this, changes);
    // A row's figures belong to its own case, so they must not outlive it.
    if (newCase && this.describe) this.fillPopup(this.describe(), this.selected);
    else if (newCase) this.deselect();
    this.selected?.button?.setAttribute("aria-current", "true");
    for (const listener of this.listeners) listener();
    if (this.baseMap) this.shown.tiles ? this.baseMap.addTo(this.map) : this.baseMap.remove();
    const scene = this.scene();
    this.drawLegend(scene);
    this.layer.show(scene);
  }

  drawLegend(scene) {
    drawLegend(this, scene);
  }

  /** The tools after those that every page has. */
  moreTools() {
    return this.data.cases[0]?.before && sideSwitch(this);
  }

  /** What a corridor's popup says first. */
  leadingFacts() {
    return [];
  }

  deselect() {
    this.selected = null;
    this.map.closePopup(this.popup);
  }

  scene() {
    const { data, shown, state, selected, byCorridor } = this;
    const next = (selected?.next ?? []).map((row) => ({ ...row, style: "next" }));
    const rows = [...next, ...this.marked];
    const style = state ? "idle" : "track";
    let flows = shown.track && this.pieces ? this.pieces : [];
    const now = state && this.drawnFlows(state);
    if (now && this.side === "change") {
      const before = this.drawnFlows(this.currentCase.before);
      flows = shown.flow ? changeStrokes(before, now, this.scale) : [];
    } else if (now) flows = flowStrokes(now, this.scale, { muted: data.muted, shown });
    return {
      byCorridor,
      flows,
      rows,
      selected,
      marks: rowStrokes(rows, byCorridor),
      stations: this.sceneStations(),
      track: shown.track &&
        !this.pieces && { style, colour: STYLES[style].colour, sections: this.trackSections() },
      graticule: !(this.baseMap?.hasTiles && shown.tiles),
    };
  }

  /** New links did not exist before the changes. */
  trackSections() {
    if (this.side !== "before") return this.network.all;
    const links = this.rowBlocks
      .flatMap((block) => block.rows)
      .filter((row) => row.style === "link");
    return this.network.all.subarray(
      0,
      Math.min(this.network.count, ...links.map((row) => row.sections[0] ?? Infinity)),
    );
  }

  sceneStations() {
    return stationsByClaim(this);
  }

  showWhole() {
    this.deselect();
    fitBox(this.map, this.data.whole ?? this.data.focus);
    this.update({ found: -1, homeZoom: this.map.getZoom() });
  }

  /** Go to a row of a list. Only those of a `block` have a popup. */
  goTo(row, block) {
    if (row.piece !== undefined)
      row.sections ??= this.network.all.filter((own) => this.data.pieces[own] === row.piece);
    const box = this.network.boxOf([row, ...(row.next ?? [])]);
    if (!box) return;
    const isPoint = box[0] === box[2] && box[1] === box[3];
    const nearest =
      this.data.pieces || row.style === "break"
        ? CLOSEST_FIT + 1
        : isPoint
          ? this.stationZoom()
          : CLOSEST_FIT;
    fitBox(this.map, box, { maxZoom: nearest });
    if (block) this.open(row, this.network.anchorOf(row), rowPopup(row, block));
    else this.update({ selected: row });
    byId("frame").scrollIntoView({ block: "nearest" });
  }

  /** Near enough to tell a station's tracks apart, unless the network is a mere sketch. */
  stationZoom() {
    return Math.max(this.map.getZoom(), this.network.isSketch ? 10 : 13);
  }

  goToStation(row) {
    this.map.setView(latLngOf(this.network.stationPoint(row)), this.stationZoom(), {
      animate: false,
    });
    this.found = row;
    this.openStation(row);
  }

  openStation(row) {
    const point = this.network.stationPoint(row);
    const describe = () => stationPopup(this, row);
    this.matrix?.chooseStation(row);
    this.open({ point, stationRow: row }, point, describe(), describe);
  }

  /** `describe` makes the content anew when the case changes; without it the popup closes then. */
  open(selected, point, content, describe = null) {
    this.fillPopup(content, selected).setLatLng(latLngOf(point)).openOn(this.map);
    this.update({ selected, describe });
  }

  /** Only a served page has an `editor`. */
  fillPopup(content, selected) {
    this.editor?.addActions(content, selected);
    const top = byId("tools").offsetHeight + 20;
    const maxHeight = clamp(this.map.getSize().y - top - 70, 150, 380);
    L.setOptions(this.popup, { maxHeight, autoPanPaddingTopLeft: [10, top] });
    return this.popup.setContent(content);
  }

  hit({ layerPoint }) {
    const { currentCase, state, side } = this;
    const drawn = [state, side === "change" && currentCase?.before].filter(Boolean);
    const flowing = drawn.flatMap((own) => [...this.drawnFlows(own).keys()]);
    return this.layer.find(layerPoint, flowing, this.shown.track ? this.trackSections() : []);
  }

  hover(event) {
    this.map.getContainer().classList.toggle("pointing", Boolean(this.hit(event)));
  }

  click(event) {
    const { station, row, section } = this.hit(event) ?? {};
    const point = this.layer.frame.cell(event.layerPoint.x, event.layerPoint.y);
    if (station !== undefined) {
      if (!this.editor?.pick(station)) this.openStation(station);
    } else if (["closed", "rated"].includes(row?.style) && !row.point) {
      // The mark of a change has less to say than the line under it.
      this.openLine(this.network.nearestSection(point, Infinity, row.sections), point);
    } else if (row) {
      const block = this.rowBlocks.find((own) => own.rows.includes(row));
      this.open(row, this.network.anchorOf(row), rowPopup(row, block));
    } else if (section !== undefined) this.openLine(section, point);
  }

  /** `drawn` is a section or a corridor's shape. */
  openLine(drawn, point) {
    const corridor = this.corridors.at(drawn);
    const place = corridor < 0 ? { sections: [drawn] } : this.corridors.place([corridor]);
    const section = this.network.nearestSection(point, Infinity, place.sections);
    const describe = () => linePopup(this, drawn < this.network.count ? drawn : section);
    this.open(place, point, describe(), describe);
  }
}
