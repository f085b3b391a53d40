// One Leaflet layer that paints the whole scene. Leaflet's canvas renderer sizes it and animates
// its zoom; a layer for each section would be far too slow for a country.

// In pixels. A click this near a station means it, whatever neighbour or label is there too.
const ON_THE_DOT = 8;

const SceneLayer = L.Canvas.extend({
  options: { padding: 0.15, pane: "report" },

  /** `moreRows` gives rows to draw over every scene. */
  initialize(network, moreRows) {
    L.Canvas.prototype.initialize.call(this);
    Object.assign(this, { network, moreRows });
    this.painted = { labels: [], targets: [] };
  },

  show(scene) {
    const more = this.moreRows();
    const marks = [...scene.marks, ...rowStrokes(more, scene.byCorridor)];
    this.scene = { ...scene, marks, rows: [...scene.rows, ...more] };
    this._redraw();
  },

  _draw() {
    if (!this.scene) return;
    const { min, max } = this._bounds;
    this.frame = new Frame(this._map, [min.x, min.y, max.x, max.y]);
    const lines = paintLines(this._ctx, this.frame, this.network, this.scene);
    this.painted = paintPoints(
      this._ctx,
      this.frame,
      this.network,
      this.scene,
      lines,
      this.covered(),
    );
  },

  /** The boxes that controls take, in the layer's pixels. */
  covered() {
    const map = this._map.getContainer().getBoundingClientRect();
    const [dx, dy] = [this.frame.seen[0] - map.left, this.frame.seen[1] - map.top];
    return Array.from(document.querySelectorAll("#tools > *, #map .leaflet-control"), (control) => {
      const { left, top, right, bottom } = control.getBoundingClientRect();
      return [left + dx, top + dy, right + dx, bottom + dy];
    });
  },

  /** The topmost station or row at a point of the layer, or else the nearest section. */
  find({ x, y }, preferred, others) {
    const hits = this.painted.targets.filter(({ box }) => overlap(box, [x, y, x, y])).reverse();
    const away = ({ station }) => {
      if (station === undefined) return ON_THE_DOT;
      const [px, py] = this.frame.pixel(this.network.stationPoint(station));
      return Math.min(Math.hypot(px - x, py - y), ON_THE_DOT);
    };
    if (hits.length) return hits.sort((a, b) => away(a) - away(b))[0];
    for (const sections of [preferred, others]) {
      const section = this.network.nearestSection(
        this.frame.cell(x, y),
        9 / this.frame.scale,
        sections,
      );
      if (section >= 0) return { section };
    }
    return null;
  },
});
