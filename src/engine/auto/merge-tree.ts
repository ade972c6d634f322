import { range, type Matrix } from "../../linalg/matrix.ts";
import type { Work } from "../../linalg/work.ts";
import type { NeighbourGraph } from "../labels/neighbour-graph.ts";

/** Small pieces of the samples, and the order in which to join them. It holds a partition for every count. */
export interface MergeTree {
  pieceOf: Int32Array;
  pieces: number;
  /** Each pair's second piece joins its first. */
  joins: [number, number][];
}

export function cutTree({ pieceOf, pieces, joins }: MergeTree, count: number): Int32Array {
  let owners = range(0, pieces);
  for (const [kept, gone] of joins.slice(0, Math.max(0, pieces - count)))
    owners = owners.map((owner) => (owner === gone ? kept : owner));
  const survivors = [...new Set(owners)];
  const numbers = owners.map((owner) => survivors.indexOf(owner));
  return pieceOf.map((piece) => numbers[piece]);
}

/** How to measure and join groups of pieces. */
interface Linkage {
  cost(a: number, b: number): number;
  join(kept: number, gone: number): void;
}

function* grow(pieceOf: Int32Array, pieces: number, { cost, join }: Linkage): Work<MergeTree> {
  const left = Array.from(range(0, pieces));
  const joins: MergeTree["joins"] = [];
  while (left.length > 1) {
    let [kept, gone, least] = [left[0], left[1], Infinity];
    for (let i = 1; i < left.length; i++) {
      for (let j = 0; j < i; j++) {
        const value = cost(left[j], left[i]);
        if (value < least) [kept, gone, least] = [left[j], left[i], value];
      }
    }
    join(kept, gone);
    joins.push([kept, gone]);
    left.splice(left.indexOf(gone), 1);
    yield;
  }
  return { pieceOf, pieces, joins };
}

function sizesOf(pieceOf: Int32Array, pieces: number): Float64Array {
  const sizes = new Float64Array(pieces);
  for (const piece of pieceOf) sizes[piece]++;
  return sizes;
}

function squaredDistances({ rows, cols, data }: Matrix): Float64Array[] {
  const squares = Array.from({ length: rows }, () => new Float64Array(rows));
  for (let a = 0; a < rows; a++) {
    for (let b = 0; b < a; b++) {
      let square = 0;
      for (let j = 0; j < cols; j++) square += (data[a * cols + j] - data[b * cols + j]) ** 2;
      squares[a][b] = squares[b][a] = square;
    }
  }
  return squares;
}

/** Ward's method: joins the groups whose union adds the least to the squared distances from the centres. */
export function byVariance(pieceOf: Int32Array, centres: Matrix): Work<MergeTree> {
  const [sizes, squares] = [sizesOf(pieceOf, centres.rows), squaredDistances(centres)];
  return grow(pieceOf, centres.rows, {
    cost: (a, b) => (squares[a][b] * sizes[a] * sizes[b]) / (sizes[a] + sizes[b] || 1),
    join(kept, gone) {
      const share = sizes[gone] / (sizes[kept] + sizes[gone] || 1);
      const between = share * (1 - share) * squares[kept][gone];
      squares.forEach((own, k) => {
        own[kept] = squares[kept][k] = (1 - share) * own[kept] + share * own[gone] - between;
      });
      sizes[kept] += sizes[gone];
    },
  });
}

/** Fewer samples than this are strays, however far off they lie. */
const FEWEST_APART = 5;

/** Single linkage: joins the groups with the narrowest gap between them, so that small, distant ones are kept. */
export function byGaps(pieceOf: Int32Array, centres: Matrix): Work<MergeTree> {
  const [sizes, squares] = [sizesOf(pieceOf, centres.rows), squaredDistances(centres)];
  return grow(pieceOf, centres.rows, {
    cost: (a, b) => (Math.min(sizes[a], sizes[b]) < FEWEST_APART ? -1 / squares[a][b] : squares[a][b]),
    join(kept, gone) {
      squares.forEach((own, k) => (own[kept] = squares[kept][k] = Math.min(own[kept], own[gone])));
      sizes[kept] += sizes[gone];
    },
  });
}

/** The weight of the links between every two groups. */
export function linksBetween(
  { affinity, nodeOf }: NeighbourGraph,
  labels: Int32Array,
  count: number,
): Float64Array[] {
  const { starts, columns, values } = affinity;
  const groupOf = new Int32Array(starts.length - 1);
  for (let i = 0; i < nodeOf.length; i++) groupOf[nodeOf[i]] = labels[i];
  const links = Array.from({ length: count }, () => new Float64Array(count));
  for (let node = 0; node < groupOf.length; node++) {
    const own = links[groupOf[node]];
    for (let at = starts[node]; at < starts[node + 1]; at++) own[groupOf[columns[at]]] += values[at];
  }
  return links;
}

/** Joins the groups with the most links between them, for their sizes. */
export function byLinks(pieceOf: Int32Array, pieces: number, graph: NeighbourGraph): Work<MergeTree> {
  const [sizes, links] = [sizesOf(pieceOf, pieces), linksBetween(graph, pieceOf, pieces)];
  return grow(pieceOf, pieces, {
    // Among groups with no link, the smallest join first.
    cost: (a, b) => (sizes[a] * sizes[b]) / (links[a][b] + 1e-6),
    join(kept, gone) {
      links.forEach((own, k) => (own[kept] = links[kept][k] = own[kept] + own[gone]));
      sizes[kept] += sizes[gone];
    },
  });
}
