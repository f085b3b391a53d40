// Paints stations, symbols, badges and names, in order of importance and never on one another.

const LONGEST_LABEL = 32;
const PIXELS_PER_NAME = 15000;
const SIDES = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
  [1, -1],
  [1, 1],
  [-1, -1],
  [-1, 1],
];

const overlap = (a, b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
const around = (x, y, reach) => [x - reach, y - reach, x + reach, y + reach];

class Labeller {
  /** `covered` are the boxes that the map's controls take. */
  constructor(context, frame, lines, covered) {
    Object.assign(this, { context, frame, taken: covered, labels: [], targets: [] });
    this.onLine = new Set();
    walk(lines, 4, frame.seen, (x, y) => this.onLine.add((x >> 3) * 65536 + (y >> 3)));
  }

  crossings([west, north, east, south]) {
    let count = 0;
    for (let i = west >> 3; i <= east >> 3; i++) {
      for (let j = north >> 3; j <= south >> 3; j++) count += this.onLine.has(i * 65536 + j);
    }
    return count;
  }

  /** The free box beside a point that covers least of the flow, if it covers at most `most`. */
  findRoom(x, y, width, height, gaps, most, margin = 0) {
    let [best, least] = [null, most + 1];
    for (const gap of gaps) {
      for (const [dx, dy] of SIDES) {
        const away = dx && dy ? gap * 0.7 : gap;
        const beside = x + dx * (away + width / 2) - width / 2;
        const west = dx
          ? beside
          : clamp(beside, this.frame.seen[0] + 6, this.frame.seen[2] - width - 6);
        const north = y + dy * (away + height / 2) - height / 2;
        const box = [west, north, west + width, north + height];
        const wider = [west - margin, north - margin, box[2] + margin, box[3] + margin];
        if (!this.frame.shows(box) || !this.frame.shows(box.slice(2))) continue;
        const cost = this.crossings(box) + (gap - gaps[0]) / 9;
        if (cost < least && !this.taken.some((other) => overlap(wider, other)))
          [best, least] = [box, cost];
      }
    }
    if (best) this.taken.push(best);
    return best;
  }

  write(text, box, colour, halo) {
    const { context } = this;
    Object.assign(context, { textAlign: "center", textBaseline: "middle", fillStyle: colour });
    Object.assign(context, { strokeStyle: PAPER, lineWidth: 3.5, lineJoin: "round" });
    const middle = [(box[0] + box[2]) / 2, (box[1] + box[3]) / 2 + 0.5];
    if (halo) context.strokeText(text, ...middle);
    context.fillText(text, ...middle);
    this.labels.push({ text, box });
  }

  /** Text on a coloured plate, with a leader to its point. */
  plate(text, [x, y], colour, { ink = "#fff", size = 12, gaps = [11, 24, 40], round = 4 } = {}) {
    const { context } = this;
    context.font = `600 ${size}px ${FONT}`;
    const height = size + 9;
    const width = Math.max(height, context.measureText(text).width + 13);
    const box = this.findRoom(x, y, width, height, gaps, Infinity, 1);
    if (!box) return null;
    strokePaths(
      context,
      [[x, y, clamp(x, box[0] + 5, box[2] - 5), clamp(y, box[1] + 5, box[3] - 5)]],
      colour,
      1.3,
    );
    context.beginPath();
    context.roundRect(box[0], box[1], width, height, round);
    context.fillStyle = colour;
    context.fill();
    this.write(text, box, ink);
    return box;
  }

  name(text, [x, y], strong, gaps) {
    this.context.font = `${strong ? 500 : 400} ${strong ? 12 : 11}px ${FONT}`;
    const width = this.context.measureText(text).width + 4;
    const box = this.findRoom(x, y, width, 14, gaps, strong ? 3 : 0, strong ? 1 : 6);
    if (box) this.write(text, box, strong ? INK : "#6b7178", true);
    return box;
  }

  target(box, what) {
    if (box) this.targets.push({ box, ...what });
  }
}

function shortened(name) {
  const letters = Array.from(name);
  return letters.length > LONGEST_LABEL ? `${letters.slice(0, LONGEST_LABEL - 1).join("")}…` : name;
}

/** Paints every point, and returns the labels written and the boxes that can be clicked. */
function paintPoints(context, frame, network, scene, lines, covered) {
  const labeller = new Labeller(context, frame, lines, covered);
  const placed = (items, pointOf) =>
    items
      .filter((item) => pointOf(item))
      .map((item) => ({ item, at: frame.pixel(pointOf(item)) }))
      .filter(({ at }) => frame.shows(at));
  const stations = placed(scene.stations, (station) => network.stationPoint(station.row));
  const nameOf = (station) => shortened(network.stations.name[station.row]);
  const rows = placed(scene.rows, (row) => network.anchorOf(row));
  const ends = stations.filter(({ item }) => item.role);

  if (scene.selected?.point) {
    drawDisc(context, ...frame.pixel(scene.selected.point), 14, STYLES.selected.colour, INK, 1);
  }
  const dotted = paintStations(labeller, stations);
  paintSymbols(labeller, rows);
  for (const { item, at } of ends) {
    drawDisc(
      context,
      ...at,
      6.5,
      item.colour ?? (item.role === "From" ? "#fff" : INK),
      item.role === "From" ? INK : "#fff",
      2.5,
    );
    labeller.taken.push(around(...at, 7));
    labeller.target(around(...at, 9), { station: item.row });
  }
  for (const { item, at } of ends) {
    const text = item.role === "Found" ? nameOf(item) : `${item.role}: ${nameOf(item)}`;
    labeller.target(labeller.plate(text, at, INK, { gaps: [12, 26, 44, 70] }), {
      station: item.row,
    });
  }
  for (const { item, at } of rows) {
    const look = STYLES[item.style];
    const text = item.label ?? (item.unpinned && item !== scene.selected ? null : item.badge);
    if (!text) continue;
    const options = {
      ink: look.text,
      size: 11,
      round: 10,
      gaps: item.label ? [18, 34] : [10, 22, 36],
    };
    labeller.target(labeller.plate(text, at, look.mark ?? look.colour, options), { row: item });
  }
  const area = (frame.seen[2] - frame.seen[0]) * (frame.seen[3] - frame.seen[1]);
  const mostLabels = labeller.labels.length + area / PIXELS_PER_NAME;
  const apart = new Spacing(stations.length > 40 ? 48 : 1);
  for (const { item, at } of dotted) {
    if (labeller.labels.length > mostLabels) break;
    if (!apart.claim(...at)) continue;
    // Beside an end's large dot, a name set further off would seem to be that dot's.
    const besideEnd = ends.some((end) => overlap(around(...end.at, 12), around(...at, 12)));
    const gaps = !item.strong ? [5] : besideEnd ? [8] : [8, 13];
    labeller.target(labeller.name(nameOf(item), at, item.strong, gaps), { station: item.row });
  }
  return labeller;
}

/** Draws the stations that have room, and returns them. In a crowd, each needs more. */
function paintStations(labeller, stations) {
  const crowded = stations.length > 150;
  const [near, far] = [new Spacing(crowded ? 34 : 7), new Spacing(crowded ? 70 : 7)];
  const drawn = [];
  for (const station of stations) {
    const { item, at } = station;
    const [hasRoom, hasPlenty] = [near.claim(...at), far.claim(...at)];
    if (item.role || !(item.colour || item.ring || (item.strong ? hasRoom : hasRoom && hasPlenty)))
      continue;
    drawn.push(station);
  }
  for (const { item, at } of [...drawn].reverse()) {
    const radius = item.colour ? 5.5 : item.strong ? (crowded ? 2.6 : 3.6) : 2.2;
    if (item.ring)
      drawDisc(labeller.context, ...at, 9, item.ring.colour, item.ring.casing ?? "#fff", 1.5);
    drawDisc(
      labeller.context,
      ...at,
      radius,
      item.colour ?? "#fff",
      item.strong ? INK : "#8b929a",
      item.colour ? 1 : 1.3,
    );
    labeller.target(around(...at, radius + 4), { station: item.row });
    if (item.strong) labeller.taken.push(around(...at, radius));
  }
  return drawn;
}

function paintSymbols(labeller, rows) {
  const apart = new Spacing(rows.length > 150 ? 15 : 9);
  const drawn = rows.filter(({ item, at }) => {
    const look = STYLES[item.style];
    return look.shape && (item.point || look.pinned) && (apart.claim(...at) || look.pinned);
  });
  for (const { item, at } of drawn.reverse()) {
    const look = STYLES[item.style];
    drawSymbol(labeller.context, ...at, look, look.pinned ? 6.5 : undefined);
    labeller.target(around(...at, 8), { row: item });
    labeller.taken.push(around(...at, look.pinned ? 8 : 4));
  }
}
