// Which stations a report draws, and how.

/** In order of their claim to a label. */
function stationsByClaim(report) {
  const { data, network, state, shown, found } = report;
  const rowOf = (number) => network.stationRow.get(number);
  const chosen = new Map();
  const include = (row, more) => chosen.set(row, { ...chosen.get(row), row, ...more });
  for (const number of data.origins ?? []) include(rowOf(number), { role: "From" });
  for (const number of data.destinations ?? []) include(rowOf(number), { role: "To" });
  for (const station of report.matrix?.mapStations() ?? []) include(station.row, station);
  for (const station of report.editor?.pickedStations() ?? []) include(station.row, station);
  if (found >= 0 && !chosen.get(found)?.role) include(found, { role: "Found" });
  const hubs = state && !data.muted && report.side !== "change" ? state.hubs : [];
  for (const [number, , saturated, bottleneck] of hubs) {
    const ringStyle = bottleneck && shown.bottlenecks ? "bottleneck" : saturated && "saturated";
    if (ringStyle) include(rowOf(number), { ringStyle, ring: STYLES[ringStyle], strong: true });
  }
  if (!shown.stations) return [...chosen.values()];
  const { stops } = network.stations;
  network.largestFirst ??= Array.from(stops.keys()).sort((a, b) => stops[b] - stops[a]);
  const passed = new Set(Array.from(state?.passed ?? [], rowOf));
  for (const row of network.largestFirst) if (passed.has(row)) include(row, { strong: true });
  for (const row of network.largestFirst) include(row);
  return [...chosen.values()];
}
