// Applies what serve/differences.py sends, so that the network itself travels only once.

function patchedNetwork({ sections, corridors }, differences) {
  if (!differences.sections) return { sections, corridors };
  return {
    sections: patchedTable(sections, differences.sections),
    corridors: patchedTable(corridors, differences.corridors),
  };
}

function patchedTable(table, { rows, figures, added }) {
  const patched = { ...table };
  for (const [name, column] of Object.entries(figures)) {
    patched[name] = withRows(table[name], column, (i) => rows[i]);
  }
  for (const [name, column] of Object.entries(added)) {
    const { length } = table[name].codes ?? table[name];
    patched[name] = withRows(table[name], column, (i) => length + i);
  }
  return patched;
}

/** A copy of a column in which row `rowOf(i)` has the patch's value `i`. */
function withRows(column, patch, rowOf) {
  if (column[0]?.codes) return column.map((own, nth) => withRows(own, patch[nth], rowOf));
  if (column.codes) {
    const codes = Array.from(patch.codes, (code) => (code < 0 ? -1 : code + column.values.length));
    return {
      codes: withRows(column.codes, codes, rowOf),
      values: [...column.values, ...patch.values],
    };
  }
  const copy = Array.from(column);
  patch.forEach((value, i) => (copy[rowOf(i)] = value));
  return copy;
}
