// The optional base map, the scale and the credits.

/** The tile layer, or null if there is none or its terms forbid this page to ask for it. */
function baseMapOf({ tiles }) {
  const served = location.protocol.startsWith("http") || document.baseURI.startsWith("http");
  if (!tiles || (tiles.needs_referer && !served)) return null;
  return L.tileLayer(tiles.url, {
    maxNativeZoom: tiles.max_zoom,
    maxZoom: 22,
    className: "base-map",
    referrerPolicy: "strict-origin-when-cross-origin",
  });
}

function addCredits(map, data, baseMap) {
  const credits = new Map(baseMap ? data.tiles.credits : []);
  for (const text of data.credits) if (!credits.has(text)) credits.set(text, null);
  for (const [text, href] of credits) {
    // Leaflet takes a credit as HTML, so it gets that of an element built from text.
    map.attributionControl.addAttribution(el(href ? "a" : "bdi", { href }, text).outerHTML);
  }
}
