// Drawing lines and symbols on a canvas, for the map and for its legend alike.
// A path is a flat list of x and y in pixels.

function strokePaths(context, paths, colour, width, dash = []) {
  Object.assign(context, {
    strokeStyle: colour,
    lineWidth: width,
    lineCap: "round",
    lineJoin: "round",
  });
  context.setLineDash(dash);
  context.beginPath();
  paths.forEach((path, nth) => {
    context.moveTo(path[0], path[1]);
    for (let i = 2; i < path.length; i += 2) context.lineTo(path[i], path[i + 1]);
    // One huge path takes far longer to fill than many small ones.
    if (nth % 200 === 199) {
      context.stroke();
      context.beginPath();
    }
  });
  context.stroke();
  context.setLineDash([]);
}

/** Call back with x, y and the direction at even steps along paths, within a box. */
function walk(paths, spacing, [west, north, east, south], visit) {
  let ahead = spacing / 2;
  for (const path of paths) {
    for (let i = 0; i + 3 < path.length; i += 2) {
      const length = Math.hypot(path[i + 2] - path[i], path[i + 3] - path[i + 1]);
      const [dx, dy] = [(path[i + 2] - path[i]) / length, (path[i + 3] - path[i + 1]) / length];
      for (; ahead < length; ahead += spacing) {
        const [x, y] = [path[i] + ahead * dx, path[i + 1] + ahead * dy];
        if (x >= west && x <= east && y >= north && y <= south) visit(x, y, dx, dy);
      }
      ahead -= length;
    }
  }
}

/** Keeps symbols apart, so that tracks which overlap on screen do not double them. */
class Spacing {
  constructor(gap) {
    this.gap = gap;
    this.taken = new Map();
  }

  claim(x, y) {
    const [column, row] = [Math.floor(x / this.gap), Math.floor(y / this.gap)];
    for (let i = column - 1; i <= column + 1; i++) {
      for (let j = row - 1; j <= row + 1; j++) {
        const near = ([px, py]) => Math.hypot(px - x, py - y) < this.gap;
        if (this.taken.get(i * 65536 + j)?.some(near)) return false;
      }
    }
    const key = column * 65536 + row;
    this.taken.set(key, [...(this.taken.get(key) ?? []), [x, y]]);
    return true;
  }
}

function drawLine(context, paths, look, box, spacing = new Spacing(8)) {
  if (look.ties) {
    const reach = look.width / 2 + 3;
    const ties = [];
    walk(paths, 10, box, (x, y, dx, dy) => {
      if (!spacing.claim(x, y)) return;
      ties.push([x - reach * dy, y + reach * dx, x + reach * dy, y - reach * dx]);
    });
    strokePaths(context, ties, look.ties, 2);
  }
  if (look.casing) strokePaths(context, paths, look.casing, look.width + 2);
  strokePaths(context, paths, look.colour, look.width, look.dash);
}

/** A chevron inside a wide line, or an arrowhead astride a thinner one. */
function drawArrow(context, [x, y, dx, dy], look) {
  const at = (ahead, aside) => [x + ahead * dx - aside * dy, y + ahead * dy + aside * dx];
  if (look.width >= 9) {
    const size = look.width * 0.24;
    const chevron = [...at(-size / 2, size), ...at(size / 2, 0), ...at(-size / 2, -size)];
    return strokePaths(context, [chevron], look.arrow ?? "#fff", 2);
  }
  const size = look.width / 2 + 3.2;
  const head = [...at(-size * 0.7, size), ...at(size * 1.1, 0), ...at(-size * 0.7, -size)];
  strokePaths(context, [[...head, head[0], head[1]]], look.casing ?? PAPER, 2);
  context.fillStyle = look.colour;
  context.fill();
}

const OUTLINES = {
  diamond: [0, -1.25, 1.25, 0, 0, 1.25, -1.25, 0],
  triangle: [0, -1.2, 1.15, 0.9, -1.15, 0.9],
};
const CROSSES = {
  cross: [
    [-1, -1, 1, 1],
    [-1, 1, 1, -1],
  ],
  plus: [
    [-1.2, 0, 1.2, 0],
    [0, -1.2, 0, 1.2],
  ],
};

function drawSymbol(context, x, y, look, radius = look.small ? 3 : 4.5) {
  const colour = look.mark ?? look.colour;
  const placed = (path) => path.map((value, i) => (i % 2 ? y : x) + radius * value);
  if (look.shape in CROSSES) {
    const paths = CROSSES[look.shape].map(placed);
    strokePaths(context, paths, "#fff", radius * 0.55 + 2.5);
    return strokePaths(context, paths, colour, radius * 0.55);
  }
  if (look.shape === "ring") return drawDisc(context, x, y, radius * 2.2, null, colour, 2.5);
  if (!(look.shape in OUTLINES)) return drawDisc(context, x, y, radius, colour, "#fff", 1);
  const outline = placed(OUTLINES[look.shape]);
  strokePaths(context, [[...outline, outline[0], outline[1]]], "#fff", 2);
  context.fillStyle = colour;
  context.fill();
}

function drawDisc(context, x, y, radius, inside, edge, edgeWidth) {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  Object.assign(context, { fillStyle: inside, strokeStyle: edge, lineWidth: edgeWidth });
  if (inside) context.fill();
  context.stroke();
}

/** A small picture of a style, for the legend and the lists. */
function swatch(look) {
  const [canvas, context] = sharpCanvas(26, 16);
  const isLine = look.width || !look.shape;
  const line = { ...look, width: Math.min(look.width ?? 5, look.under ? 10 : 5) };
  if (isLine)
    drawLine(context, [[look.under ? 6 : 3, 8, look.under ? 20 : 24, 8]], line, [0, 0, 26, 16]);
  if (!isLine || look.pinned) drawSymbol(context, 13, 8, look, look.shape === "ring" ? 2.8 : 4);
  canvas.className = "swatch";
  return canvas;
}
