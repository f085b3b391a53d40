function start() { return L.map("map").fitBounds(JSON.parse(document.getElementById("report").dataset.focus)); }
