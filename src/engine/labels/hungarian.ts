/**
 * Pairs rows with columns so that the summed gain is largest, by the Hungarian method with shortest augmenting
 * paths. `gain` is row-major. Returns each row's column, or −1 for the rows left over.
 */
export function bestAssignment(gain: ArrayLike<number>, rows: number, cols: number): Int32Array {
  const cost = new Float64Array(rows * cols);
  for (let i = 0; i < rows; i++)
    for (let j = 0; j < cols; j++) cost[rows > cols ? j * rows + i : i * cols + j] = -gain[i * cols + j];
  if (rows > cols) return matchColumns(cost, cols, rows);
  const columnOf = new Int32Array(rows);
  matchColumns(cost, rows, cols).forEach((i, j) => {
    if (i >= 0) columnOf[i] = j;
  });
  return columnOf;
}

/** Each column's row in the cheapest matching of all rows, for rows ≤ cols. */
function matchColumns(cost: Float64Array, rows: number, cols: number): Int32Array {
  const root = cols;
  const rowOf = new Int32Array(cols + 1).fill(-1);
  const rowPrice = new Float64Array(rows);
  const columnPrice = new Float64Array(cols + 1);
  const cameFrom = new Int32Array(cols);
  const slack = new Float64Array(cols);
  const reached = new Uint8Array(cols + 1);
  for (let added = 0; added < rows; added++) {
    slack.fill(Infinity);
    reached.fill(0);
    let column = root;
    for (rowOf[root] = added; rowOf[column] >= 0;) {
      reached[column] = 1;
      const from = rowOf[column];
      const price = rowPrice[from];
      let next = -1;
      let change = Infinity;
      for (let j = 0; j < cols; j++) {
        if (reached[j]) continue;
        const reduced = cost[from * cols + j] - price - columnPrice[j];
        if (reduced < slack[j]) {
          slack[j] = reduced;
          cameFrom[j] = column;
        }
        if (slack[j] >= change) continue;
        change = slack[j];
        next = j;
      }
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
