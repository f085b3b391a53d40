// Flows between pairs of stations: a heat map or a list, linked to the stations on the map.

// Stations up to which the heat map has room for figures, and for names.
const [MOST_WRITTEN, MOST_NAMED] = [30, 150];
const PRINTED_WIDTH = 330;
const [SMALLEST_CELL, LARGEST_CELL] = [13, 38];

class Matrix {
  constructor(report) {
    const { matrix } = report.data;
    Object.assign(this, matrix, {
      report,
      count: matrix.names.length,
      origin: matrix.from[0],
      destination: -1,
    });
    this.rows = Array.from(matrix.stations, (number) => report.network.stationRow.get(number));
    this.most = largest(matrix.flows[2].values);
    // A few large flows would leave all the others pale on an even scale.
    const { codes, values } = matrix.flows[1];
    const small = codes.filter((code) => values[code] > 0 && values[code] < this.most / 4);
    this.skewed = small.length > codes.length / 2;
    this.pairs = new Map();
    if (this.dense) {
      const table = new Int32Array(this.count ** 2).fill(-1);
      this.from.forEach((from, pair) => (table[from * this.count + this.to[pair]] = pair));
      this.pairs = { get: (key) => table[key] };
    } else
      this.from.forEach((from, pair) => this.pairs.set(from * this.count + this.to[pair], pair));
  }

  pairOf(from, to) {
    return this.pairs.get(from * this.count + to) ?? -1;
  }

  flowOf(pair) {
    return cell(this.flows[this.report.caseIndex], pair);
  }

  depthOf(flow) {
    return (flow / this.most) ** (this.skewed ? 0.5 : 1);
  }

  colourOf(flow) {
    return flow === undefined ? NO_FIGURE : flow ? heatColour(this.depthOf(flow)) : NO_FLOW;
  }

  textOf(pair) {
    if (pair < 0) return "not asked";
    const flows = this.flows.map((column) => cell(column, pair));
    if (flows[1] === undefined) return "no figure, as they share track";
    const range =
      flows[0] === flows[2] ? "" : ` (${figure(flows[0])} to ${figure(flows[2])} over all cases)`;
    return `${figure(this.flowOf(pair))} ${this.report.data.unit}${range}`;
  }

  /** The matrix's stations for the map, coloured by the flow from the chosen origin. */
  mapStations() {
    return this.rows.map((row, i) => {
      const pair = this.pairOf(this.origin, i);
      const role = i === this.origin ? "From" : i === this.destination ? "To" : null;
      return {
        row,
        role,
        strong: true,
        colour: pair < 0 ? (role ? null : "#fff") : this.colourOf(this.flowOf(pair)),
      };
    });
  }

  factsOf(row) {
    const own = this.rows.indexOf(row);
    const pair = own < 0 ? -1 : this.pairOf(this.origin, own);
    return pair < 0 ? [] : [[`From ${this.names[this.origin]}`, this.textOf(pair)]];
  }

  choose(origin, destination = -1) {
    Object.assign(this, { origin, destination: destination === origin ? -1 : destination });
    this.report.deselect();
    this.report.update();
  }

  chooseStation(row) {
    if (this.rows.includes(row)) this.choose(this.origin, this.rows.indexOf(row));
  }

  originButton(row) {
    const own = this.rows.indexOf(row);
    if (own === this.origin || !this.from.includes(own)) return null;
    return el(
      "button.more",
      { type: "button", onclick: () => this.choose(own) },
      "Show the flows from here",
    );
  }

  build() {
    return this.dense
      ? [this.picker(), this.colourKey(), this.heatMap()]
      : [this.colourKey(), this.list()];
  }

  picker() {
    const options = () => this.names.map((name, i) => el("option", { value: i }, name));
    const any = el("option", { value: -1 }, "All stations");
    const onchange = () => this.choose(Number(from.value), Number(to.value));
    const [from, to] = [
      el("select", { onchange }, options()),
      el("select", { onchange }, any, options()),
    ];
    const reading = el("output.reading");
    this.report.onChange(() => {
      [from.value, to.value] = [this.origin, this.destination];
      const chosen = this.destination >= 0;
      fill(
        reading,
        chosen
          ? el("b", this.textOf(this.pairOf(this.origin, this.destination)))
          : el("span.hint", "Choose a cell, or a station on the map."),
      );
    });
    return el(
      "div.picker",
      el("label", "From (row)", from),
      el("label", "To (column)", to),
      reading,
    );
  }

  heatMap() {
    const { count, names } = this;
    const named = count <= MOST_NAMED;
    const namesWidth = named ? 124 : 0;
    const room = byId("panel").clientWidth - 50 - namesWidth;
    const smallest = count <= MOST_WRITTEN ? 2 * SMALLEST_CELL : SMALLEST_CELL;
    const size = named
      ? clamp(Math.floor(room / count), smallest, LARGEST_CELL)
      : Math.max(1, Math.floor(room / count));
    const [canvas, context] = sharpCanvas(size * count, size * count);
    const cursor = el("i.cursor");
    const cellAt = ({ offsetX, offsetY }) =>
      [offsetY, offsetX].map((at) => clamp(Math.floor(at / size), 0, count - 1));
    canvas.addEventListener("click", (event) => this.choose(...cellAt(event)));
    canvas.addEventListener("mousemove", (event) => {
      const [from, to] = cellAt(event);
      canvas.title =
        from === to ? "" : `${names[from]} → ${names[to]}: ${this.textOf(this.pairOf(from, to))}`;
    });
    const heads = (kind) =>
      el(`div.${kind}`, named && names.map((name) => el("span", { title: name }, el("bdi", name))));
    const [columns, rows] = [heads("columns"), heads("lines")];
    const grid = el(
      "div.heat",
      {
        tabindex: 0,
        role: "application",
        "aria-label": "Heat map. Arrow keys choose a pair.",
        onkeydown: (event) => this.step(event, cursor),
      },
      [el("div.corner"), columns, rows, el("div.cells", canvas, cursor)],
    );
    grid.style.setProperty("--cell", `${size}px`);
    grid.style.setProperty(
      "--print-zoom",
      Math.min(1, PRINTED_WIDTH / (size * count + namesWidth)),
    );
    let painted = -1;
    this.report.onChange(() => {
      if (painted !== this.report.caseIndex) this.paint(context, size);
      painted = this.report.caseIndex;
      const whole = this.destination < 0;
      const box = {
        top: this.origin,
        left: whole ? 0 : this.destination,
        width: whole ? count : 1,
        height: 1,
      };
      for (const [side, cells] of Object.entries(box)) cursor.style[side] = `${cells * size}px`;
      [...rows.children].forEach((head, i) => head.classList.toggle("chosen", i === this.origin));
      [...columns.children].forEach((head, i) =>
        head.classList.toggle("chosen", i === this.destination),
      );
    });
    return grid;
  }

  paint(context, size) {
    const column = this.flows[this.report.caseIndex];
    const colours = Array.from(column.values, (flow) => this.colourOf(flow));
    const side = size > 6 ? size - 1 : size;
    context.clearRect(0, 0, size * this.count, size * this.count);
    Object.assign(context, {
      font: `${size > 32 ? 12 : 10}px ${FONT}`,
      textAlign: "center",
      textBaseline: "middle",
    });
    // Figures go in every cell or in none.
    const fits = (flow) => context.measureText(figure(flow)).width < size - 3;
    const written = size >= 20 && Array.from(column.values).every(fits);
    this.from.forEach((from, pair) => {
      const [x, y, flow] = [this.to[pair] * size, from * size, cell(column, pair)];
      context.fillStyle = colours[column.codes[pair]] ?? NO_FIGURE;
      context.fillRect(x, y, side, side);
      if (!written && (flow || size < SMALLEST_CELL)) return;
      context.fillStyle = !flow ? "#a8706b" : this.depthOf(flow) > 0.58 ? "#fff" : INK;
      context.fillText(flow === undefined ? "–" : figure(flow), x + side / 2, y + side / 2 + 0.5);
    });
  }

  step(event, cursor) {
    const move = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[
      event.key
    ];
    if (!move) return;
    event.preventDefault();
    const inside = (position) => clamp(position, 0, this.count - 1);
    let [from, to] = [inside(this.origin + move[0]), inside(this.destination + move[1])];
    if (from === to) [from, to] = [inside(from + move[0]), inside(to + move[1])];
    if (from !== to) this.choose(from, to);
    else if (this.destination < 0) this.choose(from, from ? 0 : 1);
    cursor.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  list() {
    const holder = el("div");
    const build = (pair) => {
      const ends = [this.from[pair], this.to[pair]];
      const flows = this.flows.map((column) => cell(column, pair));
      const known = flows[1] !== undefined;
      const row = {
        title: ends.map((end) => this.names[end]),
        detail: known ? `${spanText(flows[0], flows[2])} over all cases` : this.textOf(pair),
        value: known ? figure(this.flowOf(pair)) : "–",
        bar:
          known && [flows[0], this.flowOf(pair), flows[2]].map((flow) => flow / (this.most || 1)),
        segment: ends.map((end) => this.report.network.stationPoint(this.rows[end])),
      };
      return rowButton(row, () => {
        this.choose(...ends);
        this.report.goTo(row);
      });
    };
    let listed = -1;
    this.report.onChange(() => {
      const first = Math.max(20, holder.querySelectorAll("li").length);
      if (listed !== this.report.caseIndex)
        fill(holder, growingList(this.from.length, build, { first }));
      listed = this.report.caseIndex;
    });
    return holder;
  }

  colourKey() {
    const chip = (background, text) => el("li", el("i.chip", { style: { background } }), text);
    const step = roundStep((this.most || 1) / 6);
    const flows = [0.5, 1, 2, 3, 4, 5, 6]
      .map((nth) => nth * step)
      .filter((flow) => flow <= this.most);
    const blank = this.flows[1].codes.includes(-1) && chip(NO_FIGURE, "No figure");
    return el(
      "ul.key",
      [0, ...flows].map((flow) => chip(this.colourOf(flow), figure(flow))),
      blank,
    );
  }
}
