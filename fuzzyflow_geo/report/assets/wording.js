// Numbers worded as phrases.py words them. test_wording.py holds the two together.

/** As `toFixed`, but an exact half goes to the even digit, as in Python. */
function fixed(value, decimals) {
  const exact = value.toFixed(100);
  const end = exact.indexOf(".") + 1 + decimals;
  const kept = exact.slice(0, decimals ? end : end - 1);
  return /^50*$/.test(exact.slice(end)) && /[02468]$/.test(kept) ? kept : value.toFixed(decimals);
}

function figure(value) {
  if (Math.abs(value) >= 1) return String(Number(fixed(value, 2)));
  const [digits, power] = value.toExponential(2).split("e");
  if (power < -4) return `${Number(digits)}e-${power.slice(1).padStart(2, "0")}`;
  return String(Number(fixed(value, 2 - power)));
}

function distance(metres) {
  if (metres >= 1000) return `${fixed(metres / 1000, 1)} km`;
  return `${metres >= 100 ? fixed(metres, 0) : figure(Number(fixed(metres, 1)))} m`;
}

const grouped = (count) => count.toLocaleString("en");

const spanText = (low, high) => [...new Set([figure(low), figure(high)])].join(" to ");

/** The mode, and the range if there is one. */
function fuzzyText(bounds, unit, worded = figure) {
  const [low, mode, high] = bounds.map((value) => worded(value));
  return `${mode}${low === high ? "" : ` (${low} to ${high})`} ${unit}`;
}

/** As in analysis/listing/summary.py: a stated figure as it is, and a computed one rounded. */
function amountText(value) {
  if (value < 1 || Math.abs(value - fixed(value, 2)) < 1e-9) return figure(value);
  return figure(Number(fixed(value, value < 10 ? 1 : 0)));
}

function atLevel([low, mode, high], level) {
  return mode + Math.abs(level) * ((level > 0 ? high : low) - mode);
}

/** The least of 1, 2 and 5 times a power of ten that is no smaller than a step. */
function roundStep(step) {
  const power = 10 ** Math.floor(Math.log10(step));
  return [1, 2, 5, 10].find((factor) => factor * power >= step) * power;
}

/** Text for matching, whatever its case, accents and punctuation. */
function searchable(text) {
  const bare = text.normalize("NFKD").toLowerCase().replace(/\p{M}/gu, "");
  const plain = bare.replace(/[łøđıß]/g, (c) => ({ ł: "l", ø: "o", đ: "d", ı: "i", ß: "ss" })[c]);
  return plain.replace(/[\s\-–'’.,]+/g, " ").trim();
}

// These two are as in network/corridors/names.py.
const corridorLabel = (start, end) => (start === end ? `track at ${start}` : `${start} – ${end}`);

const tracksText = (tracks) =>
  tracks == null ? "tracks unknown" : `${tracks} track${tracks === 1 ? "" : "s"}`;
