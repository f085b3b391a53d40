// Finding a station by name, other name or code.

const MOST_MATCHES = 8;

function stationMatches(stations, query) {
  stations.keys ??= stations.name.map((name, row) =>
    [name, ...stations.otherNames[row].split(";"), ...stations.codes[row].split(";")].map(
      searchable,
    ),
  );
  const wanted = searchable(query);
  if (!wanted) return [];
  const words = wanted.split(" ");
  const closeness = (key) =>
    key === wanted ? 3 : key.startsWith(wanted) ? 2 : +words.every((word) => key.includes(word));
  return stations.keys
    .map((keys, row) => ({ row, score: largest(keys.map(closeness)) }))
    .filter(({ score }) => score)
    .sort((a, b) => b.score - a.score || stations.stops[b.row] - stations.stops[a.row])
    .slice(0, MOST_MATCHES)
    .map(({ row }) => row);
}

function searchBox(report) {
  const { stations } = report.network;
  let [matches, active] = [[], 0];
  const list = el("ul", {
    id: "matches",
    role: "listbox",
    hidden: true,
    onmousedown: (event) => event.preventDefault(),
  });
  const input = el("input", {
    id: "search",
    type: "search",
    placeholder: "Find a station",
    autocomplete: "off",
    spellcheck: "false",
    role: "combobox",
    "aria-label": "Find a station",
    "aria-controls": "matches",
    "aria-expanded": "false",
    oninput() {
      [matches, active] = [stationMatches(stations, input.value), 0];
      show(input.value.trim() !== "");
    },
    onblur: () => show(false),
    onkeydown(event) {
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (event.key === "Escape") show(false);
      if (!matches.length || event.isComposing) return;
      if (event.key === "Enter") choose(matches[active]);
      if (!step) return;
      event.preventDefault();
      active = (active + step + matches.length) % matches.length;
      show(true);
    },
  });

  function show(open) {
    const option = (row, i) =>
      el(
        "li",
        {
          id: `match-${i}`,
          role: "option",
          "aria-selected": String(i === active),
          onclick: () => choose(row),
        },
        el("bdi", stations.name[row]),
        el("span.detail", stations.codes[row].split(";")[0]),
      );
    const none = `No station ${stations.leftOut ? "on the track " : ""}matches.`;
    fill(list, matches.length ? matches.map(option) : el("li.note", none));
    list.hidden = !open;
    input.setAttribute("aria-expanded", open);
    input.setAttribute("aria-activedescendant", open && matches.length ? `match-${active}` : "");
  }

  function choose(row) {
    input.value = stations.name[row];
    show(false);
    report.goToStation(row);
  }

  return el("div.search", input, list);
}
