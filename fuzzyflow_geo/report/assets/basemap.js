// The optional base map, the scale and the credits.

/** Sets `map.baseMap`, unless there is none or its terms forbid this page to ask for it. */
function prepareBaseMap(map, { tiles, credits }) {
  const served = location.protocol.startsWith("http") || document.baseURI.startsWith("http");
  // Leaflet takes a credit as HTML, so it gets that of an element built from text.
  const html = ([text, href]) => el(href ? "a" : "bdi", { href }, text).outerHTML;
  if (tiles && (served || !tiles.needs_referer)) {
    map.baseMap = L.tileLayer(tiles.url, {
      maxNativeZoom: tiles.max_zoom,
      maxZoom: 22,
      className: "base-map",
      referrerPolicy: "strict-origin-when-cross-origin",
      attribution: tiles.credits.map(html).join(", "),
    });
    map.baseMap.once("tileload", () => {
      map.baseMap.hasTiles = true;
      map.fire("baseload");
    });
  }
  for (const text of credits) map.attributionControl.addAttribution(html([text]));
}
