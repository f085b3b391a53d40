// The legend, which lists only what the map can show in its present mode.

function drawLegend(report, scene) {
  const drawn = new Set([
    ...[...scene.flows, ...scene.marks, ...scene.rows].map(({ style }) => style),
    ...scene.stations.map(({ ringStyle }) => ringStyle),
    scene.track?.style,
  ]);
  // Beside today's trains, a flow is coloured by its share of what they leave.
  const ofSpare = report.corridors.columns.traffic ? "$& of the spare" : "$&";
  const entries = Object.entries(STYLES)
    .filter(([name, look]) => look.label && drawn.has(name))
    .map(([, look]) => el("li", swatch(look), look.label.replace(/^Use .*/, ofSpare)));
  const { most, width } = report.scale;
  if (scene.flows.some(({ arrows }) => arrows) && !report.data.muted) {
    const what = report.side === "change" ? "change" : "flow";
    const sample = roundStep(most / 2.5);
    const [canvas, context] = sharpCanvas(26, 16);
    strokePaths(context, [[6, 8, 20, 8]], "#7d8894", width(sample));
    const where = scene.byCorridor ? "corridor" : "track";
    entries.push(el("li", canvas, el("span", `Width: ${what} of ${figure(sample)} on a ${where}`)));
  }
  if (report.matrix) {
    entries.push(
      el(
        "li",
        swatch({ shape: "dot", colour: HEAT[3] }),
        el("span", "Colour: flow from ", el("bdi", report.matrix.names[report.matrix.origin])),
      ),
    );
  }
  fill(byId("legend"), el("ul", entries));
}
