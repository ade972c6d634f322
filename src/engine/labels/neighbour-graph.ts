import { pickRows, row, type Matrix } from "../../linalg/matrix.ts";
import type { SparseMatrix } from "../../linalg/sparse-eigen.ts";
import type { Work } from "../../linalg/work.ts";
import { membersOf } from "./kmeans.ts";
import { findNeighbours, nearestNeighbours, type Metric, type Neighbours } from "./nearest-neighbours.ts";

export interface NeighbourRule {
  neighbours: number;
  metric: Metric;
  /** A link weighs its cosine to this power. Euclidean links fall off as a Gaussian of each row's own scale. */
  power?: number;
  /** How many clusters are sought, if that is known. It tells which islands are too small or too many to be clusters. */
  clusters?: number;
}

export interface NeighbourGraph {
  /** Symmetric. A link that both ends chose has two entries. */
  affinity: SparseMatrix;
  /** Each row's node. Equal rows share one, or they would be each other's only neighbours. */
  nodeOf: Int32Array;
}

/** Some nodes' links, the same number for each. */
interface Links {
  from: Int32Array;
  to: Int32Array;
  weights: Float32Array;
}

/** An island under this share of an average cluster is taken for a clump of near-duplicates. */
export const SMALL_ISLAND = 0.1;
/** With the count unknown, so is one that holds no more than this many times the neighbours of a row. */
const SMALL_ISLAND_NEIGHBOURHOODS = 2;

/** Links each row to its nearest others. Each row's links sum to 1 before they are made symmetric. */
export function* neighbourGraph(rows: Matrix, rule: NeighbourRule): Work<NeighbourGraph> {
  const { nodeOf, firsts } = distinctRows(rows);
  const nodes = firsts.length < rows.rows ? pickRows(rows, firsts) : rows;
  const n = nodes.rows;
  // A row cannot have more neighbours of its own kind than its cluster has members.
  const count = Math.min(n - 1, rule.neighbours, Math.ceil(n / Math.max(2, rule.clusters ?? 2) / 2));
  const all = Int32Array.from(firsts.keys());
  const links = [weigh(all, yield* nearestNeighbours(nodes, count, rule.metric), rule)];

  // Every island takes an eigenvector, and so a cluster. Those that cannot be clusters are tied to the rest.
  const small = rule.clusters ? (SMALL_ISLAND * n) / rule.clusters : SMALL_ISLAND_NEIGHBOURHOODS * count;
  const islands = islandsOf(links[0], n);
  const kept = islands.filter(({ length }, i) => i === 0 || (length > small && i < (rule.clusters ?? n)));
  if (kept.length < islands.length)
    links.push(yield* bridges(nodes, islands.slice(kept.length), kept, count, rule));
  return { affinity: symmetric(links, n), nodeOf };
}

/** Links from every node of the stray islands to its nearest nodes on the others. */
function* bridges(
  nodes: Matrix,
  strays: Int32Array[],
  kept: Int32Array[],
  count: number,
  rule: NeighbourRule,
): Work<Links> {
  const [from, shore] = [strays, kept].map((islands) => Int32Array.from(islands.flatMap((one) => [...one])));
  const reach = Math.min(count, shore.length);
  const found = yield* findNeighbours(pickRows(nodes, from), pickRows(nodes, shore), reach, rule.metric);
  return weigh(from, { ...found, index: found.index.map((at) => shore[at]) }, rule);
}

function weigh(from: Int32Array, { index, squaredDistances }: Neighbours, rule: NeighbourRule): Links {
  const count = index.length / from.length;
  const weights = new Float32Array(index.length);
  const { metric, power = 4 } = rule;
  for (let start = 0; start < index.length; start += count) {
    const [nearest, farthest] = [squaredDistances[start], squaredDistances[start + count - 1]];
    let total = 0;
    for (let at = start; at < start + count; at++) {
      // Relative to the nearest, which thus always has a link, however far it is.
      const square = squaredDistances[at];
      if (square === nearest) weights[at] = 1;
      else if (metric === "euclidean") weights[at] = Math.exp((nearest - square) / farthest);
      else if (square < 2) weights[at] = ((2 - square) / (2 - nearest)) ** power;
      total += weights[at];
    }
    for (let at = start; at < start + count; at++) weights[at] /= total;
  }
  return { from, to: index, weights };
}

/** Links lighter than this do not hold an island. */
const FAINT = 1e-4;

function eachLink(links: Links[], visit: (from: number, to: number, weight: number) => void): void {
  for (const { from, to, weights } of links) {
    const count = to.length / from.length;
    for (let at = 0; at < to.length; at++)
      if (weights[at] > FAINT) visit(from[Math.floor(at / count)], to[at], weights[at]);
  }
}

/** The connected components, largest first. */
function islandsOf(links: Links, n: number): Int32Array[] {
  const parent = Int32Array.from({ length: n }, (_, i) => i);
  const root = (node: number) => {
    let at = node;
    while (parent[at] !== at) at = parent[at] = parent[parent[at]];
    return at;
  };
  eachLink([links], (from, to) => (parent[root(from)] = root(to)));
  const numbers = new Map<number, number>();
  const islandOf = parent.map((_, node) => {
    if (!numbers.has(root(node))) numbers.set(root(node), numbers.size);
    return numbers.get(root(node)) ?? 0;
  });
  return membersOf(islandOf, numbers.size).sort((a, b) => b.length - a.length);
}

/** W + Wᵀ */
function symmetric(links: Links[], n: number): SparseMatrix {
  const starts = new Int32Array(n + 1);
  eachLink(links, (from, to) => {
    starts[from + 1]++;
    starts[to + 1]++;
  });
  for (let i = 0; i < n; i++) starts[i + 1] += starts[i];
  const [columns, values, next] = [new Int32Array(starts[n]), new Float32Array(starts[n]), starts.slice()];
  eachLink(links, (from, to, weight) => {
    columns[next[from]] = to;
    columns[next[to]] = from;
    values[next[from]++] = values[next[to]++] = weight;
  });
  return { starts, columns, values };
}

/** The first of each set of equal rows, and each row's place among those. */
function distinctRows(rows: Matrix): { nodeOf: Int32Array; firsts: number[] } {
  const bits = new Int32Array(rows.data.buffer, rows.data.byteOffset, rows.data.length);
  const byHash = new Map<number, number>();
  const firsts: number[] = [];
  const nodeOf = new Int32Array(rows.rows);
  for (let i = 0; i < rows.rows; i++) {
    let key = 0;
    for (let at = i * rows.cols; at < (i + 1) * rows.cols; at++)
      key = Math.imul((key << 5) ^ (key >>> 27) ^ bits[at], 0x9e3779b1);
    const own = row(rows, i);
    const differs = (node: number) => row(rows, firsts[node]).some((value, j) => value !== own[j]);
    let node = byHash.get(key);
    while (node !== undefined && differs(node)) node = byHash.get(++key);
    if (node === undefined) byHash.set(key, (node = firsts.push(i) - 1));
    nodeOf[i] = node;
  }
  return { nodeOf, firsts };
}
