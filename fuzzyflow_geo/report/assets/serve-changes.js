// Making, listing and undoing changes on a served page. A change is as in serve/request.py.

const CHANGE_STYLES = { close: "closed", track: "rated", capacity: "rated", link: "link" };

function changeText(bench, { kind, corridors, stations, capacity, cost }) {
  const names = stations?.map((number) => bench.base.stations.name[bench.rowOf(number)]);
  const what = names?.join(" – ") ?? corridorsText(bench.corridors, corridors);
  return {
    close: `Close ${what}`,
    track: `Add a track to ${what}`,
    capacity: `Set ${what} to ${capacity}`,
    link: `New link ${what}, capacity ${capacity}${cost ? `, cost ${cost}` : ""}`,
  }[kind];
}

/** A row of corridors goes by its two ends, which no other of them shares. */
function corridorsText(corridors, chosen) {
  const ends = chosen.map((own) => corridors.get(own)).flatMap(({ from, to }) => [from, to]);
  const outer = ends.filter((name) => ends.indexOf(name) === ends.lastIndexOf(name));
  if (outer.length === 2) return corridorLabel(...outer);
  return corridors.label(chosen[0]) + (chosen.length > 1 ? ` and ${chosen.length - 1} more` : "");
}

/** Where a change lies on a report's map. */
function changePlace(bench, report, { kind, corridors, stations }) {
  if (corridors) return report.corridors.place(corridors);
  const points = stations.map((number) => report.network.stationPoint(bench.rowOf(number)));
  if (kind !== "link") return { point: points[0] };
  return { segment: points, point: [0, 1].map((i) => (points[0][i] + points[1][i]) / 2) };
}

function changeList(bench) {
  const list = el("ol.changes");
  const undo = button("Undo", () => bench.undo(), { id: "undo" });
  const clear = button("Remove all", () => bench.edit([]));
  const heading = el("h2");
  const element = el("div", { id: "changes" }, el("div.heading", heading, undo, clear), list);
  const item = (change) => {
    const text = changeText(bench, change);
    const show = () => bench.report.goTo(changePlace(bench, bench.report, change));
    const remove = () => bench.edit(bench.state.changes.filter((own) => own !== change));
    return el(
      "li",
      swatch(STYLES[CHANGE_STYLES[change.kind]]),
      el("button.what", { type: "button", onclick: show }, el("bdi", prose(text))),
      button("×", remove, { "aria-label": `Remove: ${text}` }),
    );
  };
  let shown = null;
  bench.onChange(() => {
    const { changes, history } = bench.state;
    element.hidden = !changes.length && !history.length;
    undo.setAttribute("aria-disabled", !history.length);
    clear.hidden = changes.length < 2;
    heading.textContent = `Changes: ${changes.length || "none"}`;
    if (shown !== changes) fill(list, (shown = changes).map(item));
  });
  return element;
}

/** Reaches every corridor without a pointer. */
function corridorSearch(bench) {
  const { corridors } = bench;
  let keys = null;
  const keysOf = (_, own) => {
    const { id, from, to } = corridors.get(own);
    return [`${from} ${to}`, `${to} ${from}`, id].map(searchable);
  };
  const box = searchBox({
    id: "corridor",
    label: "Edit a corridor",
    none: "No corridor matches. Type the stations at its ends.",
    find(query) {
      keys ??= Array.from({ length: corridors.count }, keysOf);
      return bestMatches(keys, (own) => cell(corridors.columns.length, own), query);
    },
    describe: (own) => [corridors.label(own), corridors.size(own)],
    choose(own) {
      const { report } = bench;
      const place = report.corridors.place([own]);
      box.firstChild.value = "";
      report.goTo({ sections: place.sections });
      report.openLine(report.corridors.shape(own), report.network.anchorOf(place));
      document.querySelector(".popup .actions button")?.focus();
    },
  });
  return box;
}

function stationActions(bench, row) {
  return el(
    "div.actions",
    button("From here", () => bench.setEnds({ from: row })),
    button("To here", () => bench.setEnds({ to: row })),
    button("New link", () => bench.link.open(row)),
    closeButton(bench, "stations", [bench.base.stations.number[row]], "Close station"),
  );
}

/** Closes some `places`, which are "corridors" or "stations", or reopens them if all are closed. */
function closeButton(bench, places, chosen, text) {
  const { changes } = bench.state;
  const closedBy = (change) => (change.kind === "close" && change[places]) || [];
  const open = chosen.filter((own) => !changes.some((change) => closedBy(change).includes(own)));
  if (open.length) return button(text, () => bench.add({ kind: "close", [places]: open }));
  const reopened = changes.flatMap((change) => {
    if (!closedBy(change).length) return [change];
    const left = closedBy(change).filter((own) => !chosen.includes(own));
    return left.length ? [{ ...change, [places]: left }] : [];
  });
  return button("Reopen", () => bench.edit(reopened));
}

function corridorActions(bench, corridors) {
  const setCapacity = (capacity) => bench.add({ kind: "capacity", corridors, capacity });
  const figures = corridors.map((own) => bench.report.corridors.get(own));
  const uncounted = figures.filter(({ tracks }) => tracks === undefined);
  const addTrack = () => bench.add({ kind: "track", corridors });
  let widen = button(uncounted.length ? "Make it two tracks" : "Add a track", addTrack);
  if (uncounted.some(({ given }) => given)) {
    // A given capacity says nothing of what one of an unknown number of tracks carries.
    const doubled = figures[0].capacity.map((value) => figure(2 * value)).join("..");
    widen = figures.length === 1 && button("Double it", () => setCapacity(doubled));
  }
  const input = valueInput({
    required: true,
    "aria-label": `Real capacity, ${bench.base.unit}`,
    placeholder: "Real capacity, such as 90+-10",
  });
  const onsubmit = (event) => {
    event.preventDefault();
    setCapacity(input.value.trim());
  };
  return el(
    "div.actions",
    closeButton(bench, "corridors", corridors, "Close corridor"),
    widen,
    el("form", { onsubmit }, input, el("button.act", "Set")),
  );
}

/** While it is open, clicks on stations are the ends of a new link. */
class LinkForm {
  constructor(bench) {
    Object.assign(this, { bench, ends: null });
    this.opener = button("New link", () => (this.ends ? this.close() : this.open()));
    this.capacity = valueInput({ required: true, placeholder: "such as 90+-10" });
    this.cost = valueInput({ placeholder: "by its length" });
    const end = (nth, label) =>
      stationField(
        bench,
        `link-${nth}`,
        label,
        () => this.ends?.[nth] ?? null,
        (row) => this.choose(nth, row),
      );
    const onkeydown = (event) => event.key === "Escape" && this.close();
    this.element = el(
      "form",
      { id: "link", onsubmit: (event) => this.submit(event), onkeydown },
      el("h2", "New link, both ways"),
      end(0, "Link from"),
      end(1, "Link to"),
      el(
        "div.fields",
        field(`Capacity, ${bench.base.unit}`, this.capacity),
        field(`Cost of one, ${bench.base.costUnit}`, this.cost),
      ),
      el("div.actions", el("button.act", "Add the link"), button("Cancel", () => this.close())),
    );
    bench.onChange(() => {
      this.element.hidden = !this.ends;
      this.opener.setAttribute("aria-expanded", Boolean(this.ends));
    });
  }

  open(row = null) {
    this.bench.report.deselect();
    this.ends = [row, null];
    this.bench.refresh();
    this.next().focus({ preventScroll: true });
  }

  close() {
    this.ends = null;
    this.bench.refresh();
    this.opener.focus();
  }

  /** The first field that is still to be filled. */
  next() {
    return byId(`link-${this.ends.indexOf(null)}`) ?? this.capacity;
  }

  pick(row) {
    this.choose(this.ends[0] === null ? 0 : 1, row);
  }

  choose(nth, row) {
    if (!this.ends) return;
    this.ends[nth] = row;
    this.bench.refresh();
    if (row !== null) this.next().focus({ preventScroll: this.ends.includes(null) });
  }

  async submit(event) {
    event.preventDefault();
    if (this.ends.includes(null)) return this.next().focus();
    const stations = this.ends.map((row) => this.bench.base.stations.number[row]);
    const [capacity, cost] = [this.capacity, this.cost].map(({ value }) => value.trim());
    const link = { kind: "link", stations, capacity, cost };
    const { ends } = this;
    this.close();
    await this.bench.add(link);
    // A link that was refused can be corrected.
    if (!this.bench.state.changes.includes(link)) this.ends ??= ends;
    this.bench.refresh();
  }
}
