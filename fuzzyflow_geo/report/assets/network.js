// The network's geometry, in the cells of map/grid.py. A box is west, north, east and south.

const WORLD_ZOOM = 19; // the zoom at which a pixel is a cell

const latLngOf = ([x, y]) => L.CRS.EPSG3857.pointToLatLng(L.point(x, y), WORLD_ZOOM);
const boundsOf = (box) => L.latLngBounds(latLngOf(box.slice(0, 2)), latLngOf(box.slice(2)));

const CLOSEST_FIT = 16;

function fitBox(map, box, options = {}) {
  const { x, y } = map.getSize();
  const margin = clamp(Math.min(x, y) * 0.1, 20, 70);
  const top = Math.max(byId("tools").offsetHeight + 34, margin);
  const padding = { paddingTopLeft: [margin, top], paddingBottomRight: [margin, margin] };
  map.fitBounds(boundsOf(box), { ...padding, maxZoom: CLOSEST_FIT, animate: false, ...options });
}

function joined(first, second) {
  const both = new Int32Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

class Network {
  constructor({ sections, corridors, stations }) {
    this.sections = sections;
    this.stations = stations;
    this.corridors = new Corridors(corridors, sections.corridor);
    this.count = sections.counts.length;
    this.isSketch = this.count < 200;
    this.all = Int32Array.from({ length: this.count }, (_, section) => section);
    this.stationRow = new Map(Array.from(stations.number, (number, row) => [number, row]));
    for (const key of ["x", "y", "counts"]) this[key] = joined(sections[key], corridors[key]);
    this.starts = new Int32Array(this.counts.length + 1);
    this.boxes = new Int32Array(4 * this.counts.length);
    for (let section = 0; section < this.counts.length; section++) this.measure(section);
  }

  measure(section) {
    const { x, y, counts } = this;
    const first = this.starts[section];
    this.starts[section + 1] = first + counts[section];
    let [west, north, east, south] = [x[first], y[first], x[first], y[first]];
    for (let vertex = first + 1; vertex < first + counts[section]; vertex++) {
      west = Math.min(west, x[vertex]);
      north = Math.min(north, y[vertex]);
      east = Math.max(east, x[vertex]);
      south = Math.max(south, y[vertex]);
    }
    this.boxes.set([west, north, east, south], 4 * section);
  }

  touches(section, box) {
    const own = this.boxes;
    const at = 4 * section;
    return (
      own[at] <= box[2] && own[at + 1] <= box[3] && own[at + 2] >= box[0] && own[at + 3] >= box[1]
    );
  }

  stationPoint(row) {
    return [this.stations.x[row], this.stations.y[row]];
  }

  /** The box around some rows' sections and points, or null if they have none. */
  boxOf(rows) {
    const box = [Infinity, Infinity, -Infinity, -Infinity];
    const include = (x, y) => {
      box[0] = Math.min(box[0], x);
      box[1] = Math.min(box[1], y);
      box[2] = Math.max(box[2], x);
      box[3] = Math.max(box[3], y);
    };
    for (const row of rows) {
      for (const point of row.segment ?? (row.point ? [row.point] : [])) include(...point);
      for (const section of row.sections ?? []) {
        include(this.boxes[4 * section], this.boxes[4 * section + 1]);
        include(this.boxes[4 * section + 2], this.boxes[4 * section + 3]);
      }
    }
    return box[0] === Infinity ? null : box;
  }

  /** Where a row's badge and popup go: its point, or halfway along its sections. */
  anchorOf(row) {
    const drawn = row.shapes ?? row.sections;
    row.anchor ??= row.point ?? (drawn?.length ? this.middleOf(drawn) : null);
    return row.anchor;
  }

  middleOf(sections) {
    const { x, y } = this;
    const segments = [];
    let total = 0;
    for (const section of sections) {
      for (let v = this.starts[section]; v < this.starts[section + 1] - 1; v++) {
        const length = Math.hypot(x[v + 1] - x[v], y[v + 1] - y[v]);
        total += length;
        segments.push([v, length, total]);
      }
    }
    const [v, length, reached] = segments.find((segment) => segment[2] >= total / 2);
    const back = length ? (reached - total / 2) / length : 0;
    return [x[v + 1] - back * (x[v + 1] - x[v]), y[v + 1] - back * (y[v + 1] - y[v])];
  }

  /** The nearest of some sections within reach of a point, or -1. */
  nearestSection([px, py], reach, sections) {
    const { x, y } = this;
    const box = [px - reach, py - reach, px + reach, py + reach];
    let nearest = -1;
    for (const section of sections) {
      if (!this.touches(section, box)) continue;
      for (let v = this.starts[section]; v < this.starts[section + 1] - 1; v++) {
        const [dx, dy] = [x[v + 1] - x[v], y[v + 1] - y[v]];
        const along = clamp(((px - x[v]) * dx + (py - y[v]) * dy) / (dx * dx + dy * dy || 1), 0, 1);
        const away = Math.hypot(x[v] + along * dx - px, y[v] + along * dy - py);
        if (away < reach) [nearest, reach] = [section, away];
      }
    }
    return nearest;
  }

  /** The line's id, followed by /1, /2 … where several sections share it. */
  sectionId(section) {
    const { line, lineId, continues } = this.sections;
    const code = lineId.codes[line[section]];
    const sharing = this.all.filter(
      (other) => lineId.codes[line[other]] === code && !continues[other],
    );
    const nth = sharing.findLastIndex((other) => other <= section) + 1;
    const id = String(lineId.values[code] ?? "");
    return sharing.length > 1 ? `${id}/${nth}` : id;
  }
}
