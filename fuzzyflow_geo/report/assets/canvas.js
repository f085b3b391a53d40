// One Leaflet layer that paints the whole scene. Leaflet's canvas renderer sizes it and animates
// its zoom; a layer for each section would be far too slow for a country.

const SceneLayer = L.Canvas.extend({
  options: { padding: 0.15, pane: "report" },

  initialize(network) {
    L.Canvas.prototype.initialize.call(this);
    this.network = network;
    this.painted = { labels: [], targets: [] };
  },

  show(scene) {
    this.scene = scene;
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
    const target = this.painted.targets.findLast(({ box }) => overlap(box, [x, y, x, y]));
    if (target) return target;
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
