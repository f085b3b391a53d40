// Makes the map at once, so that a user's folium layers can follow, and then fills in the report.

function start() {
  const root = byId("report");
  const map = L.map("map", {
    zoomControl: false,
    zoomSnap: 0,
    minZoom: 1,
    maxZoom: 20,
    fadeAnimation: false,
  });
  // A popup pans the map to show itself. If that glides, its buttons slip from under the pointer.
  const panBy = map.panBy.bind(map);
  map.panBy = (offset, options) => panBy(offset, { animate: false, ...options });
  // Above a base map and below the user's own layers.
  Object.assign(map.createPane("report").style, { zIndex: 350, pointerEvents: "none" });
  map.attributionControl.setPrefix('<a href="https://leafletjs.com">Leaflet</a>');
  L.control.zoom({ position: "topright" }).addTo(map);
  L.control.scale({ imperial: false }).addTo(map);
  serveFoliumLayers(JSON.parse(root.dataset.marker));
  fitBox(map, JSON.parse(root.dataset.focus));

  // A view that the user's own code sets is kept.
  let moved = false;
  map.once("movestart", () => (moved = true));
  openReport(map, () => moved).catch((error) => {
    fill(
      byId("panel"),
      el("p.alert", "This browser cannot draw the map. Open the file in a newer one."),
    );
    throw error;
  });
  return map;
}

async function openReport(map, wasMoved) {
  const data = await unpack(byId("report-data").textContent);
  const keepView = wasMoved();
  prepareBaseMap(map, data);
  const report = data.serve ? new Workbench(map, data).report : showReport(reportOf(map, data));
  if (!keepView) goHome(report);
  followSize(map, data.focus);
  followPrinting(map);
  requestAnimationFrame(() => setTimeout(() => (byId("report").dataset.drawn = performance.now())));
}

function showReport(report) {
  window.fuzzyflow.report = report;
  buildPanel(report);
  buildControls(report);
  report.update();
  report.map.invalidateSize({ animate: false, pan: !report.editor });
  return report;
}

function goHome(report) {
  fitBox(report.map, report.data.focus);
  if (!report.data.opensOnGap) report.homeZoom = report.map.getZoom();
}

/** The legend and totals change the map's size, and a notebook may show it only later. */
function followSize(map, focus) {
  let hidden = map.getSize().y === 0;
  new ResizeObserver(() => {
    map.invalidateSize({ animate: false, pan: false });
    if (hidden && map.getSize().y > 0) fitBox(map, focus);
    hidden = map.getSize().y === 0;
  }).observe(map.getContainer());
}

/** The browser takes its picture straight after this event, so the map must be redrawn within it. */
function followPrinting(map) {
  const { retina } = L.Browser;
  let onScreen = null;
  addEventListener("beforeprint", () => {
    if (onScreen) return;
    const { report } = window.fuzzyflow;
    onScreen = [map.getCenter(), map.getZoom()];
    const bounds = map.getBounds();
    const atHome = map.getZoom() === report.homeZoom;
    map.closePopup();
    // Paper is as dense as any screen.
    L.Browser.retina = true;
    document.documentElement.classList.add("printing");
    shrinkToPage();
    map.invalidateSize({ animate: false });
    if (atHome) fitBox(map, report.data.whole ?? report.data.focus);
    else map.fitBounds(bounds, { animate: false });
  });
  addEventListener("afterprint", () => {
    document.documentElement.classList.remove("printing");
    L.Browser.retina = retina;
    byId("panel").style.zoom = "";
    byId("report").style.removeProperty("--map-height");
    map.invalidateSize({ animate: false });
    if (onScreen) map.setView(...onScreen, { animate: false });
    onScreen = null;
  });
}

/** A smaller map, and then smaller type, are better than a warning on a second page. */
function shrinkToPage() {
  const [root, panel] = [byId("report"), byId("panel")];
  const pageHeight = parseFloat(getComputedStyle(root).getPropertyValue("--page-height"));
  const tooLong = () => root.getBoundingClientRect().height > pageHeight;
  for (let height = 380; height >= 280 && tooLong(); height -= 20) {
    root.style.setProperty("--map-height", `${height}px`);
  }
  for (let zoom = 0.96; zoom > 0.6 && tooLong(); zoom -= 0.04) panel.style.zoom = zoom;
}

/** Stands in for the marker images and the little jQuery that folium's own layers expect. */
function serveFoliumLayers(markerImages) {
  L.Icon.Default.mergeOptions(markerImages);
  L.Icon.Default.imagePath = "";
  L.Icon.Default.prototype._getIconUrl = L.Icon.prototype._getIconUrl;
  window.$ ??= (html) => document.createRange().createContextualFragment(html.trim()).children;
}
