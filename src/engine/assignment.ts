/**
 * Pairs rows with columns so that the summed gain is largest, by the Hungarian method with shortest augmenting
 * paths. `gain` is row-major. Returns each row's column, or −1 for the rows left over.
 */
export function bestAssignment(gain: ArrayLike<number>, rows: number, cols: number): Int32Array {
  if (rows > cols) return matchColumns((j, i) => -gain[i * cols + j], cols, rows);
  const columnOf = new Int32Array(rows);
  matchColumns((i, j) => -gain[i * cols + j], rows, cols).forEach((i, j) => {
    if (i >= 0) columnOf[i] = j;
  });
  return columnOf;
}

/** Each column's row in the cheapest matching of all rows, for rows ≤ cols. */
function matchColumns(cost: (row: number, column: number) => number, rows: number, cols: number): Int32Array {
  const root = cols;
  const rowOf = new Int32Array(cols + 1).fill(-1);
  const rowPrice = new Float64Array(rows);
  const columnPrice = new Float64Array(cols + 1);
  const cameFrom = new Int32Array(cols);
  for (let added = 0; added < rows; added++) {
    const slack = new Float64Array(cols).fill(Infinity);
    const reached = new Uint8Array(cols + 1);
    let column = root;
    for (rowOf[root] = added; rowOf[column] >= 0;) {
      reached[column] = 1;
      const from = rowOf[column];
      let next = -1;
      for (let j = 0; j < cols; j++) {
        if (reached[j]) continue;
        const reduced = cost(from, j) - rowPrice[from] - columnPrice[j];
        if (reduced < slack[j]) [slack[j], cameFrom[j]] = [reduced, column];
        if (next < 0 || slack[j] < slack[next]) next = j;
      }
      const change = slack[next];
      if (!Number.isFinite(change)) throw new RangeError("An assignment met gains that are not finite.");
      for (let j = 0; j <= cols; j++) {
        if (reached[j]) {
          rowPrice[rowOf[j]] += change;
          columnPrice[j] -= change;
        } else slack[j] -= change;
      }
      column = next;
    }
    for (; column !== root; column = cameFrom[column]) rowOf[column] = rowOf[cameFrom[column]];
  }
  return rowOf.slice(0, cols);
}

/**
 * Numbers for `count` new clusters, all below `count`, chosen so that as many samples as possible keep the number
 * they had. This is what keeps colours from swapping between fits.
 */
export function matchNumbers(labels: Int32Array, previous: Int32Array, count: number): Int32Array {
  const overlap = new Float64Array(count * count);
  labels.forEach((label, i) => {
    if (previous[i] >= 0 && previous[i] < count) overlap[label * count + previous[i]]++;
  });
  return bestAssignment(overlap, count, count);
}
