// Finding a station by name, other name or code, or anything else in a list of names.

const MOST_MATCHES = 8;

/** The rows whose `keys` best match a query. Among equals, those of more `weight` come first. */
function bestMatches(keys, weight, query) {
  const wanted = searchable(query);
  if (!wanted) return [];
  const words = wanted.split(" ");
  const closeness = (key) =>
    key === wanted ? 3 : key.startsWith(wanted) ? 2 : +words.every((word) => key.includes(word));
  return keys
    .map((own, row) => ({ row, score: largest(own.map(closeness)) }))
    .filter(({ score }) => score)
    .sort((a, b) => b.score - a.score || weight(b.row) - weight(a.row))
    .slice(0, MOST_MATCHES)
    .map(({ row }) => row);
}

/** The settings of a `searchBox` for stations. */
function amongStations(stations) {
  const namesOf = (name, row) => [
    name,
    ...stations.otherNames[row].split(";"),
    ...stations.codes[row].split(";"),
  ];
  return {
    find(query) {
      stations.keys ??= stations.name.map((name, row) => namesOf(name, row).map(searchable));
      return bestMatches(stations.keys, (row) => stations.stops[row], query);
    },
    describe: (row) => [stations.name[row], stations.codes[row].split(";")[0]],
    none: `No station ${stations.leftOut ? "on the track " : ""}matches.`,
  };
}

function stationSearch(report) {
  return searchBox({
    ...amongStations(report.network.stations),
    id: "search",
    listId: "matches",
    label: "Find a station",
    choose: (row) => report.goToStation(row),
  });
}

/** `find` gives a text's matches, `describe` a match's name and detail, and `choose` takes one. */
function searchBox({ id, listId = `${id}-matches`, label, hint = label, ...among }) {
  let [matches, active] = [[], 0];
  const list = el("ul.matches", {
    id: listId,
    role: "listbox",
    hidden: true,
    onmousedown: (event) => event.preventDefault(),
  });
  const input = el("input", {
    id,
    type: "search",
    placeholder: hint,
    autocomplete: "off",
    spellcheck: "false",
    role: "combobox",
    "aria-label": label,
    "aria-controls": listId,
    "aria-expanded": "false",
    oninput() {
      [matches, active] = [among.find(input.value), 0];
      show(input.value.trim() !== "");
    },
    onblur: () => show(false),
    onkeydown(event) {
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (event.key === "Escape") show(false);
      if (!matches.length || event.isComposing || !(step || event.key === "Enter")) return;
      event.preventDefault();
      if (!step) return choose(matches[active]);
      active = (active + step + matches.length) % matches.length;
      show(true);
    },
  });

  function show(open) {
    const option = (row, i) => {
      const [name, detail] = among.describe(row);
      return el(
        "li",
        {
          id: `${listId}-${i}`,
          role: "option",
          "aria-selected": String(i === active),
          onclick: () => choose(row),
        },
        journey([name]),
        el("span.detail", detail),
      );
    };
    fill(list, matches.length ? matches.map(option) : el("li.note", among.none));
    list.hidden = !open;
    input.setAttribute("aria-expanded", open);
    const current = open && matches.length ? `${listId}-${active}` : "";
    input.setAttribute("aria-activedescendant", current);
  }

  function choose(row) {
    [input.value, matches] = [among.describe(row)[0], []];
    show(false);
    among.choose(row);
  }

  return el("div.search", input, list);
}
