// A served page: holds the question and the changes, and shows each answer as a report.

const STORE = "fuzzyflow-geo";
const MOST_UNDOINGS = 100;
const FIRST_STATE = {
  question: "corridors",
  from: null,
  to: null,
  demand: "10",
  closedDemand: "",
  add: "",
  target: "",
  max_detour: "",
  reversals: "anywhere",
  changes: [],
  history: [],
};

/** Another run on the same port has other stations, so a state belongs to its `session`. */
function storedState(session, first) {
  try {
    const stored = JSON.parse(localStorage.getItem(STORE));
    return stored?.session === session ? stored.state : first;
  } catch {
    return first;
  }
}

class Workbench {
  /** `from` and `to` in the state are rows of the page's stations. */
  constructor(map, data) {
    const { unit, costUnit, credits, tiles, sections, corridors, stations, serve, ...view } = data;
    Object.assign(this, { map, settings: serve, listeners: [], jobs: new Jobs() });
    this.base = { unit, costUnit, credits, tiles, sections, corridors, stations };
    this.corridors = new Corridors(corridors, sections.corridor);
    this.state = FIRST_STATE;
    this.opening = { view, asked: JSON.stringify(this.request()) };
    this.show(view, this.opening.asked);
    // One more track means nothing where capacities are given for unknown numbers of tracks.
    const trackless = corridors.capacityGiven.every(Boolean) && !corridors.tracks.values.length;
    const first = { ...FIRST_STATE, add: trackless ? "10" : "" };
    this.state = this.accepted = storedState(serve.session, first);
    const { element, link } = askingForm(this);
    this.link = link;
    byId("side").prepend(element);
    byId("frame").append(this.jobs.element);
    // After the map has opened on the whole region.
    queueMicrotask(() => this.ask());
  }

  rowOf(number) {
    return this.report.network.stationRow.get(number);
  }

  onChange(listener) {
    this.listeners.push(listener);
  }

  /** Until both stations are chosen, the corridors stay on the map. */
  request() {
    const { from, to, changes } = this.state;
    const question = from === null || to === null ? "corridors" : this.state.question;
    const ends = question === "corridors" ? [] : [from, to];
    return {
      question,
      ends: ends.map((row) => this.base.stations.number[row]),
      ...Object.fromEntries(VALUES[question].map(([key, name = key]) => [name, this.state[key]])),
      changes,
    };
  }

  set(changed) {
    this.state = { ...this.state, ...changed };
    return this.ask();
  }

  setEnds(ends) {
    const { from, to, question } = { ...this.state, ...ends };
    const asks = from !== null && to !== null && question === "corridors";
    this.report.deselect();
    this.report.found = -1;
    this.set({ ...ends, question: asks ? "maxflow" : question });
  }

  add(change) {
    return this.edit([...this.state.changes, change]);
  }

  async edit(changes) {
    const history = [...this.state.history, this.state.changes].slice(-MOST_UNDOINGS);
    await this.set({ changes, history });
    // The button that was pressed has gone with its popup or its row.
    if (document.activeElement === document.body) byId("undo").focus({ preventScroll: true });
  }

  undo() {
    const { history } = this.state;
    if (history.length) this.set({ changes: history.at(-1), history: history.slice(0, -1) });
  }

  async ask() {
    const request = this.request();
    const asked = JSON.stringify(request);
    this.jobs.stop();
    if (asked === this.opening.asked && asked !== this.shown) this.show(this.opening.view, asked);
    this.refresh();
    if (asked === this.shown) return this.accept();
    const work = async (signal, onWork) =>
      unpack(await (await post("answer", request, signal, onWork)).text());
    try {
      const view = await this.jobs.run("Working", work, () => this.ask());
      if (!view) return;
      this.show(view, asked);
      if (!view.error && request.ends.length && String(request.ends) !== this.framed) {
        this.framed = String(request.ends);
        goHome(this.report);
      }
      this.accept();
    } catch (error) {
      this.refuse(error);
    }
    this.refresh();
  }

  /** The answer on the page is that of the state. */
  accept() {
    this.accepted = this.state;
    if (this.report.data.error) this.jobs.fail(this.report.data.error);
  }

  /** Changes that cannot be made are taken back. */
  refuse(error) {
    const { changes, history } = this.accepted;
    if (error instanceof Refusal && changes !== this.state.changes) {
      this.state = { ...this.state, changes, history };
      this.jobs.fail(`The change was not made. ${error.message}`);
    } else this.explain(error, () => this.ask());
  }

  explain(error, retry) {
    if (error instanceof Refusal) return this.jobs.fail(error.message);
    this.jobs.fail(UNREACHABLE, retry);
    console.error(error);
  }

  async download(name) {
    const retry = () => this.download(name);
    const work = (signal, onWork) => post(`download/${name}`, this.request(), signal, onWork);
    try {
      const file = await this.jobs.run(`Writing ${name}`, work, retry);
      if (!file) return;
      saveAs(file, name);
      // It may have taken the place of the question's own job.
      await this.ask();
    } catch (error) {
      this.explain(error, retry);
    }
  }

  /** Bring the form and the map's marks up to the state, and store it. */
  refresh() {
    for (const listener of this.listeners) listener();
    byId("report").classList.toggle("stale", JSON.stringify(this.request()) !== this.shown);
    const picked = JSON.stringify(this.pickedStations());
    if (picked !== this.picked) this.report.update();
    this.picked = picked;
    try {
      const { session } = this.settings;
      localStorage.setItem(STORE, JSON.stringify({ session, state: this.state }));
    } catch {
      this.jobs.tell("This browser stores nothing for the page, so a reload loses your changes.");
    }
  }

  show(view, asked) {
    const { report: earlier, base } = this;
    const [command, question, answer] = view.lead;
    earlier?.remove();
    const data = { ...base, ...patchedNetwork(base, view.differences), ...view };
    const report = (this.report = Object.assign(reportOf(this.map, data), { editor: this }));
    this.shown = asked;
    this.picked = JSON.stringify(this.pickedStations());
    report.shown.tiles = earlier?.shown.tiles ?? this.settings.tilesOn;
    if (earlier?.data.cases.length === data.cases.length) report.caseIndex = earlier.caseIndex;
    if (report.side && earlier?.side === "change") report.side = "change";
    byId("report").dataset.view = command;
    document.title = question;
    fill(byId("lead").querySelector("h1"), prose(question));
    fill(byId("context"), prose(view.context));
    fill(byId("answer"), prose(answer));
    showReport(report);
    byId("side").scrollTop = 0;
  }

  // What follows is asked by the report.

  /** Take a click on a station, unless it should open the station's popup. */
  pick(row) {
    const { from, to } = this.state;
    if (this.link.ends) this.link.pick(row);
    else if ([from, to].includes(row)) return false;
    else if (from === null) this.setEnds({ from: row });
    else if (to === null) this.setEnds({ to: row });
    else return false;
    return true;
  }

  pickedStations() {
    const { from, to } = this.state;
    const rows = [from, to, ...(this.link?.ends ?? [])];
    const roles = ["From", "To", "Link from", "Link to"];
    return rows.map((row, i) => ({ row, role: roles[i] })).filter(({ row }) => row !== null);
  }

  /** Marks for the changes, where the report does not list them itself. */
  marks(report) {
    if (report.data.blocks.some(({ key }) => key === "changes")) return [];
    report.changeMarks ??= JSON.parse(this.shown).changes.map((change) => ({
      title: [changeText(this, change)],
      style: CHANGE_STYLES[change.kind],
      ...changePlace(this, report, change),
    }));
    return report.changeMarks;
  }

  addActions(content, { stationRow, corridors = [], share }) {
    // A link is changed by removing it, and a route is more than anyone means to change.
    const own = Array.from(corridors).filter((corridor) => corridor < this.corridors.count);
    const actions =
      stationRow !== undefined
        ? stationActions(this, stationRow)
        : own.length > 0 && share === undefined && corridorActions(this, own);
    if (actions) content.querySelector("dl").before(actions);
  }
}
