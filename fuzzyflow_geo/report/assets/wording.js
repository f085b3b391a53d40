// Numbers worded as phrases.py words them.

function figure(value) {
  if (Math.abs(value) < 1) {
    // Python rounds an exact half to the even digit, and JavaScript away from zero.
    const [digits, power] = value.toExponential(30).split("e");
    const evenHalf = /^-?\d\.\d[02468]50*$/.test(digits);
    return String(
      Number(evenHalf ? `${digits.replace(/50*$/, "")}e${power}` : value.toPrecision(3)),
    );
  }
  const exact = value.toFixed(30);
  const evenHalf = /\.\d[02468]50*$/.test(exact);
  return String(Number(evenHalf ? exact.replace(/50*$/, "") : value.toFixed(2)));
}

function distance(metres) {
  if (metres >= 1000) return `${(metres / 1000).toFixed(1)} km`;
  return `${metres >= 100 ? metres.toFixed(0) : figure(metres)} m`;
}

const grouped = (count) => count.toLocaleString("en");

const spanText = (low, high) => [...new Set([figure(low), figure(high)])].join(" to ");

/** The mode, and the range if there is one. */
function fuzzyText([low, mode, high], unit) {
  const range = figure(low) === figure(high) ? "" : ` (${figure(low)} to ${figure(high)})`;
  return `${figure(mode)}${range} ${unit}`;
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
