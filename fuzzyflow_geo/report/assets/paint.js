// Paints a scene's lines. A frame maps cells to the canvas's pixels.

class Frame {
  /** `painted` is the box of pixels that the canvas covers, and `seen` the part on screen. */
  constructor(map, painted) {
    this.scale = 2 ** (map.getZoom() - WORLD_ZOOM);
    this.origin = map.getPixelOrigin();
    this.painted = painted;
    const corner = map.containerPointToLayerPoint([0, 0]);
    this.seen = [corner.x, corner.y, corner.x + map.getSize().x, corner.y + map.getSize().y];
    this.cells = [...this.cell(painted[0], painted[1]), ...this.cell(painted[2], painted[3])];
  }

  pixel([x, y]) {
    return [x * this.scale - this.origin.x, y * this.scale - this.origin.y];
  }

  cell(x, y) {
    return [(x + this.origin.x) / this.scale, (y + this.origin.y) / this.scale];
  }

  shows([x, y]) {
    return x >= this.seen[0] && x <= this.seen[2] && y >= this.seen[1] && y <= this.seen[3];
  }

  /** The visible sections as paths, joined where one follows another, without sub-pixel steps. */
  paths(network, sections, reversed, least = 1.2) {
    const { x, y } = network;
    const paths = [];
    let path = null;
    let [endX, endY] = [NaN, NaN];
    const finish = () => path && paths.push([...path, endX, endY]);
    for (let i = 0; i < sections.length; i++) {
      const section = sections[i];
      if (!network.touches(section, this.cells)) continue;
      const [first, last] = [network.starts[section], network.starts[section + 1] - 1];
      for (let step = 0; step <= last - first; step++) {
        const vertex = reversed?.[i] ? last - step : first + step;
        const px = x[vertex] * this.scale - this.origin.x;
        const py = y[vertex] * this.scale - this.origin.y;
        if (step === 0 && !(Math.abs(px - endX) + Math.abs(py - endY) < 0.5)) {
          finish();
          path = [px, py];
        } else if (Math.abs(px - path.at(-2)) + Math.abs(py - path.at(-1)) > least) {
          path.push(px, py);
        }
        endX = px;
        endY = py;
      }
    }
    finish();
    return paths;
  }
}

/** Paints every line, and returns the paths that labels should keep clear of. */
function paintLines(context, frame, network, scene) {
  const traced = (strokes) =>
    strokes.map((stroke) => ({
      ...stroke,
      paths: frame.paths(network, stroke.sections, stroke.reversed, 2.5),
    }));
  if (scene.graticule) paintGraticule(context, frame);
  if (scene.track) {
    const width = network.isSketch || frame.scale > 2 ** -6 ? 1.8 : 1;
    strokePaths(
      context,
      withoutRepeats(frame.paths(network, scene.track.sections)),
      scene.track.colour,
      width,
    );
  }
  const selected = scene.selected ? frame.paths(network, drawnOf(scene.selected, scene.byCorridor)) : [];
  const halo = scene.selected?.piece === undefined ? STYLES.selected.width : 7;
  strokePaths(context, selected, STYLES.selected.colour, halo);

  const [marks, flows] = [traced(scene.marks), traced(scene.flows)];
  const [under, over] = [true, false].map((side) =>
    marks.filter(({ look }) => !!look.under === side),
  );
  const ties = new Spacing(8);
  const arrows = placeArrows(flows, frame, ties);
  const draw = ({ paths, look }) => drawLine(context, paths, look, frame.painted, ties);
  [...under, ...flows].forEach(draw);
  for (const { place, look } of arrows) drawArrow(context, place, look);
  over.forEach(draw);
  for (const { segment, style } of [...scene.rows, scene.selected ?? {}]) {
    if (!segment) continue;
    const path = segment.flatMap((point) => frame.pixel(point));
    strokePaths(context, [path], STYLES[style]?.colour ?? INK, 2, [2, 5]);
  }
  return [...flows.filter((stroke) => stroke.arrows), ...marks].flatMap((stroke) => stroke.paths);
}

/** Arrows at even steps, which keep a bottleneck's ties away from themselves. */
function placeArrows(flows, frame, ties) {
  const [arrows, apart] = [[], new Spacing(60)];
  for (const { paths, look } of flows.filter((stroke) => stroke.arrows).reverse()) {
    walk(paths, 85, frame.painted, (x, y, dx, dy) => {
      if (!apart.claim(x, y)) return;
      arrows.push({ place: [x, y, dx, dy], look });
      if (look.width < 9) for (const step of [-3, 6]) ties.claim(x + step * dx, y + step * dy);
    });
  }
  return arrows;
}

/** Zoomed out, most of a country's sections fall on a pixel that another has covered. */
function withoutRepeats(paths) {
  const covered = new Set();
  return paths.filter((path) => {
    if (path.length > 4) return true;
    const key = Math.round(path[0] + path[2]) * 65536 + Math.round(path[1] + path[3]);
    return !covered.has(key) && covered.add(key);
  });
}

/** Meridians and parallels give the eye a hold where there is no base map. */
function paintGraticule(context, frame) {
  const [west, north, east, south] = frame.painted;
  const [from, to] = [frame.cells.slice(0, 2), frame.cells.slice(2)].map(latLngOf);
  const step = roundStep(((to.lng - from.lng) / (east - west)) * 130);
  const pixel = (lat, lng) => {
    const { x, y } = L.CRS.EPSG3857.latLngToPoint(L.latLng(lat, lng), WORLD_ZOOM);
    return frame.pixel([x, y]).map((value) => Math.round(value) + 0.5);
  };
  const name = (degrees, sides) =>
    `${Number(Math.abs(degrees).toFixed(5))}°${degrees ? sides[+(degrees > 0)] : ""}`;
  Object.assign(context, {
    font: `10px ${FONT}`,
    fillStyle: "#9a968a",
    textAlign: "left",
    textBaseline: "bottom",
  });
  for (let nth = Math.ceil(from.lng / step); nth * step < to.lng; nth++) {
    const [x] = pixel(0, nth * step);
    strokePaths(context, [[x, north, x, south]], "#e9e6dc", 1);
    const degrees = L.Util.wrapNum(nth * step, [-180, 180], true);
    if (x > frame.seen[0] + 130) context.fillText(name(degrees, "WE"), x + 4, frame.seen[3] - 20);
  }
  for (let nth = Math.ceil(to.lat / step); nth * step < Math.min(from.lat, 85); nth++) {
    const [, y] = pixel(nth * step, 0);
    strokePaths(context, [[west, y, east, y]], "#e9e6dc", 1);
    const clear = y > frame.seen[1] + 70 && y < frame.seen[3] - 40;
    if (clear) context.fillText(name(nth * step, "SN"), frame.seen[0] + 6, y - 2);
  }
}
