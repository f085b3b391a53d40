// Reads back what map/packing.py wrote.

async function unpack(base64) {
  const text = atob(base64);
  const compressed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) compressed[i] = text.charCodeAt(i);
  const stream = new Blob([compressed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const buffer = await new Response(stream).arrayBuffer();

  const arraysStart = 4 + new DataView(buffer).getUint32(0, true);
  const json = new TextDecoder().decode(buffer.slice(4, arraysStart));
  return JSON.parse(json, (_, value) => {
    if (!value?.packed) return value;
    const start = arraysStart + value.offset;
    return value.packed === "floats"
      ? new Float64Array(buffer.slice(start, start + 8 * value.length))
      : sumSteps(new Uint8Array(buffer, start, 4 * value.length), value.length);
  });
}

function sumSteps(bytes, length) {
  const values = new Int32Array(length);
  for (let i = 0, value = 0; i < length; i++) {
    const low = bytes[i] | (bytes[length + i] << 8);
    const folded = low | (bytes[2 * length + i] << 16) | (bytes[3 * length + i] << 24);
    value = (value + ((folded >>> 1) ^ -(folded & 1))) | 0;
    values[i] = value;
  }
  return values;
}

/** A coded column's value in a row, which is undefined for a blank. */
const cell = (column, row) => column.values[column.codes[row]];
