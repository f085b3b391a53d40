// The map of corridors, in one of the themes of map/utilisation_themes.py at a time.

const PIXELS_PER_PLATE = 120000;
const PLATES_APART = 110;
const LIKELIEST = 1;
const LIGHTEST_USE = 2;

const lookOf = ({ label, colour, width, dashed }) => ({
  label,
  colour,
  width: width || 5,
  dash: dashed ? [3, 4] : [],
  text: isLight(colour) ? INK : "#fff",
});

function isLight(colour) {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return 0.3 * red + 0.59 * green + 0.11 * blue > 150;
}

class UtilisationReport extends Report {
  constructor(map, data) {
    super(map, data);
    this.own = data.utilisation;
    this.theme = this.own.themes[0];
    this.listed = data.blocks.find(({ key }) => key === "corridors");
    this.shapes = Array.from(this.own.chosen, (corridor) => this.corridors.shape(corridor));
    for (const { name, bands } of this.own.themes) {
      bands.forEach((band, nth) => (STYLES[`${name}${nth}`] = lookOf(band)));
    }
    this.listen("moveend", () => this.layer.scene && this.layer.show(this.scene()));
  }

  /** The entry of a theme's list that is for the chosen case. Some themes have only one. */
  ofCase(list) {
    return list[list.length > 1 ? this.caseIndex : 0];
  }

  get marksName() {
    return Boolean(this.own.use) && "Labels";
  }

  update(changes) {
    super.update(changes);
    // Tracks and sources are the same in every case.
    byId("dock").classList.toggle("caseless", this.theme.band.length === 1);
  }

  get marked() {
    return [];
  }

  scene() {
    const scene = super.scene();
    const strokes = this.strokes();
    // Labels keep clear of marks, and so of the lines that matter most.
    const matters = ({ rank }) => this.showsUse && rank > LIGHTEST_USE;
    const [flows, marks] = [strokes.filter((own) => !matters(own)), strokes.filter(matters)];
    return { ...scene, byCorridor: true, flows, marks, rows: this.plates() };
  }

  get showsUse() {
    return this.theme.name === "Use";
  }

  get halo() {
    const { halo } = this.theme;
    return this.caseIndex === LIKELIEST && halo?.corridors.length ? halo : null;
  }

  strokes() {
    const { theme, corridors, halo } = this;
    const band = this.ofCase(theme.band);
    // Far out, a country's lines would run together at their full width.
    const thinning = this.network.isSketch ? 1.4 : clamp((this.map.getZoom() - 2) / 7, 0.55, 1.3);
    const groups = new Map();
    const add = (rank, look, width, corridor) => {
      const key = `${rank} ${width}`;
      if (!groups.has(key)) {
        groups.set(key, { rank, look: { ...look, width: width * thinning }, sections: [] });
      }
      groups.get(key).sections.push(corridors.shape(corridor));
    };
    const widthOf = (corridor) => theme.bands[band[corridor]].width || cell(theme.widths, corridor);
    for (const corridor of halo?.corridors ?? []) {
      add(-1, { colour: halo.colour }, widthOf(corridor) + halo.width, corridor);
    }
    for (const corridor of this.own.chosen) {
      add(band[corridor], STYLES[`${theme.name}${band[corridor]}`], widthOf(corridor), corridor);
    }
    return [...groups.values()].sort((a, b) => a.rank - b.rank || b.look.width - a.look.width);
  }

  /** The use of the fullest corridors in view, far enough apart to be told from each other. */
  plates() {
    if (!this.showsUse || !this.shown.marks) return [];
    const band = this.ofCase(this.theme.band);
    const [apart, inView, plates] = [new Spacing(PLATES_APART), this.map.getBounds(), []];
    const { x: width, y: height } = this.map.getSize();
    for (const row of this.listed.rows) {
      if (plates.length >= (width * height) / PIXELS_PER_PLATE) break;
      const place = latLngOf(this.network.anchorOf(row));
      if (!row.labels || !inView.contains(place)) continue;
      const { x, y } = this.map.project(place);
      if (!apart.claim(x, y)) continue;
      const style = `${this.theme.name}${band[row.corridors[0]]}`;
      plates.push({ ...row, style, label: row.labels[this.caseIndex], listedAs: row });
    }
    return plates;
  }

  sceneStations() {
    const { network, own } = this;
    const stations = super.sceneStations();
    this.rank ??= new Map(
      Array.from(own.mainStations, (number, rank) => [network.stationRow.get(number), rank]),
    );
    const rankOf = ({ row, role }) => (role ? -1 : (this.rank.get(row) ?? Number.MAX_VALUE));
    return stations
      .map((station) => ({ ...station, strong: rankOf(station) < Math.max(12, this.rank.size / 8) }))
      .sort((a, b) => rankOf(a) - rankOf(b));
  }

  hit({ layerPoint }) {
    return this.layer.find(layerPoint, this.shapes, this.shown.track ? this.trackSections() : []);
  }

  click(event) {
    const row = this.hit(event)?.row?.listedAs;
    if (row) this.open(row, this.network.anchorOf(row), rowPopup(row, this.listed));
    else super.click(event);
  }

  /** What a corridor's popup says first. */
  leadingFacts(corridor) {
    const texts = this.own.use && cell(this.own.use, corridor);
    return texts ? ["Use", "Possibly over (0 to 1)"].map((name, nth) => [name, texts[nth]]) : [];
  }

  drawLegend() {
    const { theme, halo, own } = this;
    const lengths = this.ofCase(theme.lengths);
    const entry = (look, text) => el("li", swatch(look), text);
    const widths = `Wider with more traffic, up to ${own.mostTrains} ${this.data.unit}`;
    const entries = [
      el("li.subject", theme.title),
      theme.bands.map((band, nth) => lengths[nth][0] > 0 && entry(lookOf(band), band.label)),
      halo && entry({ colour: halo.colour, width: 10, under: true }, halo.label),
      this.showsUse && own.use && el("li", widths),
    ];
    fill(byId("legend"), el("ul", entries));
  }

  /** The switch between themes. */
  moreTools() {
    const choice = (theme) =>
      el(
        "label",
        el("input", {
          type: "radio",
          name: "theme",
          checked: theme === this.theme,
          onchange: () => this.update({ theme }),
        }),
        el("span", theme.name),
      );
    const label = { role: "radiogroup", "aria-label": "Colour the corridors by" };
    return el("div.sides", label, this.own.themes.map(choice));
  }
}

/** How much of the length lies in each band of the map. */
BLOCKS.mileage = (_, report) => {
  const box = el("div.mileage");
  let shown = null;
  report.onChange(() => {
    const { theme } = report;
    const lengths = report.ofCase(theme.lengths);
    if (shown === lengths) return;
    shown = lengths;
    const parts = theme.bands
      .map(({ label, colour }, nth) => ({ label, colour, length: lengths[nth] }))
      .filter(({ length }) => length[0] > 0)
      .reverse();
    const piece = ({ colour, length }) =>
      el("i", { style: { background: colour, flexGrow: length[0] } });
    const line = ({ label, colour, length }) =>
      el("li", el("i", { style: { background: colour } }), label, el("b", length[1]));
    const which = theme.lengths.length > 1 && el("span.case", report.caseName);
    fill(box, el("h2", theme.title, which), el("div.stack", parts.map(piece)), el("ul", parts.map(line)));
  });
  return box;
};

REPORT_KINDS.utilisation = UtilisationReport;
