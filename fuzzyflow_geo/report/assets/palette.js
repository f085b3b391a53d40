// How each thing is drawn. Any two differ in lightness or pattern as well as in hue.

const INK = "#1c2733";
const PAPER = "#f6f4ee";
const RED = "#b3122f";
const FONT = 'Inter, "Segoe UI", system-ui, -apple-system, Roboto, sans-serif';

// A line has a `colour`, and may have a `casing`, a `dash`, or `ties` across it.
// A point has a `shape`. Those with a `label` appear in the legend when they are on the map.
const STYLES = {
  idle: { label: "Idle track", colour: "#c6c3b9", width: 1 },
  track: { label: "Track", colour: "#a9aaa6", width: 1 },
  backdrop: { label: "Flow as it is", colour: "#9db4c8" },
  light: { label: "Use under 50%", colour: "#86bfe3" },
  busy: { label: "Use 50–80%", colour: "#3787c4" },
  heavy: { label: "Use over 80%", colour: "#174a86" },
  saturated: { label: "Full", colour: "#f7b538", casing: "#5c3d00", arrow: "#5c3d00" },
  bottleneck: { label: "Bottleneck", colour: RED, ties: RED },
  roomy: { label: "Bottleneck with room left", colour: "#86bfe3", ties: RED },
  cut: { colour: RED },

  same: { label: "Flow unchanged", colour: "#aeb9c4" },
  more: { label: "More flow", colour: "#0b7a6b" },
  less: { label: "Less flow", colour: "#fbdcc0", casing: "#c2570c", arrow: "#8a3a00" },
  turned: { label: "Flow reversed", colour: "#6b3fa0", ties: "#6b3fa0" },
  closed: { label: "Closed", colour: INK, width: 3, dash: [2, 6], shape: "cross", pinned: true },
  link: {
    label: "New link",
    colour: "#b4e6cf",
    width: 16,
    under: true,
    shape: "plus",
    pinned: true,
    mark: "#0b7a6b",
  },
  rated: {
    label: "Capacity changed",
    colour: "#dccdf3",
    width: 16,
    under: true,
    shape: "diamond",
    pinned: true,
    mark: "#6b3fa0",
  },
  originSide: { label: "Joined to the origin", colour: "#174a86", width: 2 },
  destinationSide: { label: "Joined to the destination", colour: "#f0923a", width: 3 },
  reversal: { label: "Reverses away from a station", colour: "#6b3fa0", shape: "triangle" },
  stationReversal: { label: "Reverses at a station", colour: "#6b3fa0", shape: "dot", small: true },
  gaugeChange: { label: "Change of gauge", colour: "#d97706", shape: "diamond" },
  break: { colour: RED, shape: "ring" },

  lossAll: {
    label: "Closure loses all",
    colour: "#5a0a1e",
    width: 7,
    ties: "#5a0a1e",
    shape: "dot",
  },
  lossMost: { label: "Loses half or more", colour: "#d1382c", width: 6, shape: "dot" },
  lossSome: { label: "Loses less", colour: "#f3a94e", width: 4, shape: "dot", text: INK },
  unfit: {
    label: "Demand no longer fits",
    colour: "#5a0a1e",
    width: 7,
    ties: "#5a0a1e",
    shape: "dot",
  },
  dearer: { label: "Closure adds cost", colour: "#d1382c", width: 5, shape: "dot" },
  safe: {
    label: "Hurts only in other cases",
    colour: "#f3a94e",
    width: 4,
    shape: "dot",
    text: INK,
  },
  upgrade: { label: "Single upgrade", colour: "#0b7a6b", width: 6, shape: "dot" },
  plan: {
    label: "In the plan",
    colour: "#cdb8ee",
    casing: "#5b2d96",
    width: 11,
    under: true,
    mark: "#5b2d96",
  },
  next: { label: "Next limit", colour: RED, ties: RED, width: 4, shape: "ring" },

  gap: { label: "Gap", colour: RED, shape: "cross" },
  offTrack: { label: "Station off the track", colour: "#d97706", shape: "triangle" },
  duplicate: { label: "Drawn twice", colour: "#6b3fa0", shape: "diamond", small: true },
  snapped: { label: "Joined", colour: "#0b7a6b", shape: "plus", small: true },
  parallel: { label: "Left apart", colour: "#3787c4", shape: "dot", small: true },
  crossing: { label: "Flat crossing", colour: "#8b929a", shape: "plus", small: true },
  flyover: { label: "Flyover", colour: "#8b929a", shape: "diamond", small: true },
  farOff: { label: "Station far off", colour: "#8b929a", shape: "triangle", small: true },
  finding: { label: "Other finding", colour: INK, shape: "dot", small: true },

  largestPiece: { label: "Largest piece", colour: "#6d7f91", width: 1.4 },
  otherPieces: { label: "Other pieces, each in a colour", colour: "#e0690b", width: 4 },
  selected: { colour: "#ffe14d", width: 22 },
};

const PIECE_COLOURS = ["#e0690b", "#0b8fd1", "#c2378f", "#12996b", "#b59400", "#7b4fd0"];
const HEAT = ["#eef5d6", "#b5dfb8", "#63bfc0", "#2a8dbd", "#23539f", "#14215f"];
const NO_FLOW = "#f7d9d4";
const NO_FIGURE = "#dcdcdc";

function pieceColour(piece) {
  return piece ? PIECE_COLOURS[(piece - 1) % PIECE_COLOURS.length] : STYLES.largestPiece.colour;
}

function useStyle(use) {
  return use < 0.5 ? "light" : use <= 0.8 ? "busy" : "heavy";
}

/** The colour at a share of the way along the ramp. */
function heatColour(share) {
  const position = share * (HEAT.length - 1);
  const step = Math.min(Math.floor(position), HEAT.length - 2);
  const channels = [1, 3, 5].map((at) => {
    const [a, b] = [HEAT[step], HEAT[step + 1]].map((hex) => parseInt(hex.slice(at, at + 2), 16));
    return Math.round(a + (b - a) * (position - step));
  });
  return `rgb(${channels})`;
}
