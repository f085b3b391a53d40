// Building elements. Text only ever enters the page as a text node, so it cannot become markup.

const byId = (id) => document.getElementById(id);
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
const largest = (values, least = 0) => values.reduce((a, b) => (b > a ? b : a), least);

/** `el("p.note", {title: "…"}, "text", child)`. An attribute such as `onclick` is a listener. */
function el(selector, ...rest) {
  return built((tag) => document.createElement(tag), selector, rest);
}

function svg(selector, ...rest) {
  return built(
    (tag) => document.createElementNS("http://www.w3.org/2000/svg", tag),
    selector,
    rest,
  );
}

function built(create, selector, rest) {
  const [tag, ...classes] = selector.split(".");
  const element = create(tag);
  if (classes.length) element.classList.add(...classes);
  const attributes = rest[0]?.constructor === Object ? rest.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (name === "style") Object.assign(element.style, value);
    else if (value != null && value !== false) element.setAttribute(name, value);
  }
  return fill(element, rest);
}

/** Replace an element's children, leaving out the blank ones. */
function fill(element, ...children) {
  element.replaceChildren();
  for (const child of children.flat(Infinity)) if (child) element.append(child);
  return element;
}

/** A sentence that may hold names. Its options do not break after their hyphens. */
function prose(text) {
  // As in map/markup.py: right-to-left names must not turn round the figures or arrows near them.
  let steady = text.replace(/[\u202a-\u202e\u2066-\u2069]/g, "");
  if (/[\u0590-\u08ff]/.test(text)) steady = steady.replace(/ [→–+] /g, "\u200e$&");
  return steady
    .split(/\B(--[a-z-]{2,20})/)
    .map((part, i) => (i % 2 ? el("span.option", part) : part));
}

/** Names joined by arrows. Each is isolated, so right-to-left ones cannot swap places. */
function journey(names) {
  // A corridor's label is two names in one text, which must read from left to right.
  const isolated = (name) => el("bdi", { dir: / [–+] /.test(name) && "ltr" }, prose(name));
  return names.map((name, i) => [i > 0 && " → ", isolated(name)]);
}

/** A canvas that stays sharp on dense screens and on paper, and its context in CSS pixels. */
function sharpCanvas(width, height) {
  const canvas = el("canvas", { width: 2 * width, height: 2 * height });
  Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
  const context = canvas.getContext("2d");
  context.scale(2, 2);
  return [canvas, context];
}
