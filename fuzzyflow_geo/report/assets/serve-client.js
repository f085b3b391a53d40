// Talking to serve/app.py.

/** What the server said is wrong, as against a server that does not answer. */
class Refusal extends Error {}

const UNREACHABLE =
  "The server does not answer. If it has stopped, run fuzzyflow-geo serve again and open the " +
  "new address.";

/** The reply, as a Blob. `onWork` gets a long job's count and total. Aborting cancels the job. */
async function post(path, request, signal, onWork) {
  const response = await fetch(path, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(request),
    signal,
  });
  if (!response.ok) throw new Refusal(await response.text());
  const reader = response.body.getReader();
  const more = async () => {
    const { value } = await reader.read();
    if (!value) throw new TypeError("The reply is cut short.");
    return value;
  };
  let unread = new Uint8Array();
  for (;;) {
    const end = unread.indexOf(10);
    if (end < 0) {
      unread = new Uint8Array(await new Blob([unread, await more()]).arrayBuffer());
      continue;
    }
    const { working, error, done } = JSON.parse(new TextDecoder().decode(unread.subarray(0, end)));
    unread = unread.subarray(end + 1);
    if (error) throw new Refusal(error);
    if (working) onWork(...working);
    if (done === undefined) continue;
    const parts = [unread];
    for (let size = unread.length; size < done; size += parts.at(-1).length) {
      parts.push(await more());
    }
    return new Blob(parts);
  }
}

function saveAs(blob, name) {
  const href = URL.createObjectURL(blob);
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** One job at a time, with its progress or its error shown over the map. */
class Jobs {
  constructor() {
    this.running = null;
    this.element = el("div", { id: "status", "aria-live": "polite" });
  }

  /** Resolves to what `work` gives, or to undefined if the job was cancelled or overtaken. */
  async run(label, work, retry) {
    this.stop();
    const job = (this.running = new AbortController());
    const [bar, count] = [el("progress", { "aria-label": label }), el("span.detail")];
    const cancel = () => {
      this.stop();
      this.tell("Cancelled.", retry);
      this.element.querySelector("button").focus();
    };
    const stopper = button("Cancel", cancel);
    fill(this.element, el("div.working", el("b", label), bar, count, stopper));
    try {
      const outcome = await work(job.signal, (done, total) => {
        Object.assign(bar, { max: total || 1, value: done });
        count.textContent = `${grouped(done)} of ${grouped(total)}`;
      });
      return job.signal.aborted ? undefined : outcome;
    } catch (error) {
      if (job.signal.aborted) return undefined;
      throw error;
    } finally {
      if (this.running === job) {
        this.running = null;
        fill(this.element);
      }
    }
  }

  stop() {
    this.running?.abort();
    this.running = null;
    fill(this.element);
  }

  tell(text, retry, look = "div.told") {
    const next = retry ? button("Try again", retry) : button("OK", () => fill(this.element));
    fill(this.element, el(look, { role: "alert" }, el("p", prose(text)), next));
    this.element.scrollIntoView({ block: "nearest" });
  }

  fail(text, retry) {
    this.tell(text, retry, "div.told.alert");
  }
}
