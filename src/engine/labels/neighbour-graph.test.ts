import { expect, test } from "vitest";
import { symmetricEigen } from "../../linalg/eigen.ts";
import { columnSums, largestInRows, scaleColumns, scaleRows } from "../../linalg/elementwise.ts";
import { fromRows, toRows } from "../../linalg/matrix.ts";
import { Random } from "../../linalg/random.ts";
import { normalizeRows } from "../../linalg/rows.ts";
import { toDense } from "../../linalg/sparse-eigen.ts";
import { complete } from "../../linalg/work.ts";
import { score } from "../metrics.ts";
import { kmeans } from "./kmeans.ts";
import { nearestNeighbours, neighboursAmong } from "./nearest-neighbours.ts";
import { neighbourGraph } from "./neighbour-graph.ts";
import { fitPrototypes, voteShares } from "./prototypes.ts";
import { smallGroups } from "./small-groups.ts";
import { spectralEmbedding, spectralPoints } from "./spectral-embedding.ts";

/** Unit rows around the first axes, one axis a cluster. */
function blobs(count, clusters, spread, seed = 0, cols = 12) {
  const random = new Random(seed);
  const truth = Int32Array.from({ length: count }, (_, i) => i % clusters);
  const rows = Array.from(truth, (k) => random.normals(cols).map((x, j) => spread * x + Number(j === k)));
  return { rows: normalizeRows(fromRows(rows)), truth };
}

function cluster(rows, clusters, neighbours = 6) {
  const random = new Random(1);
  const graph = complete(neighbourGraph(rows, { neighbours, metric: "cosine", clusters }));
  const embedding = complete(spectralEmbedding(graph, clusters, random));
  return complete(kmeans(spectralPoints(embedding, clusters), clusters, random)).labels;
}

const dot = (a, b) => a.reduce((total, x, j) => total + x * b[j], 0);
const SQUARED_DISTANCE = {
  cosine: (a, b) => 2 - 2 * dot(a, b),
  line: (a, b) => 2 - 2 * Math.abs(dot(a, b)),
  euclidean: (a, b) => dot(a, a) + dot(b, b) - 2 * dot(a, b),
};

test.each([
  ["cosine", 5],
  ["cosine", 45],
  ["line", 45],
  ["euclidean", 7],
])("the %s neighbours of rows of %i values are those of a plain search", (metric, cols) => {
  const raw = { rows: 1203, cols, data: new Random(cols).normals(1203 * cols) };
  const rows = metric === "euclidean" ? raw : normalizeRows(raw);
  const all = toRows(rows);
  const { index, squaredDistances } = complete(nearestNeighbours(rows, 4, metric));
  for (let i = 2; i < all.length; i += 40) {
    const squares = all.map((other, j) => (i === j ? Infinity : SQUARED_DISTANCE[metric](all[i], other)));
    for (const [place, square] of squares
      .toSorted((a, b) => a - b)
      .slice(0, 4)
      .entries()) {
      expect(squares[index[4 * i + place]]).toBeCloseTo(square, 3);
      expect(squaredDistances[4 * i + place]).toBeCloseTo(square, 3);
    }
  }
});

test.each([
  ["one piece", 0.35, 0],
  ["five islands", 0.05, 4],
])("the spectrum of a graph in %s is the dense solver's", (_, spread, lastZero) => {
  const graph = complete(neighbourGraph(blobs(400, 5, spread).rows, { neighbours: 6, metric: "cosine" }));
  const { spectrum } = complete(spectralEmbedding(graph, 8, new Random(0)));
  const dense = toDense(graph.affinity);
  const scale = columnSums(dense).map((degree) => degree ** -0.5);
  const { values } = symmetricEigen(scaleRows(scaleColumns(dense, scale), scale), 0);
  spectrum.forEach((value, j) => expect(value).toBeCloseTo(1 - values[j], 3));
  expect(spectrum.findLastIndex((value) => value < 1e-4)).toBe(lastZero);
});

test.each([
  ["every row twenty times", 1, 20, 0],
  ["clumps of near-duplicates", 60, 9, 1e-3],
])("%s do not take the clusters' place", (_, every, copies, jitter) => {
  const { rows, truth } = blobs(600, 3, 0.2);
  const random = new Random(2);
  const sources = [...truth.keys()].flatMap((i) => Array(i % (every + 1) && every > 1 ? 1 : copies).fill(i));
  const all = toRows(rows);
  const repeated = fromRows(sources.map((i) => all[i].map((x) => x + jitter * random.normal())));
  const wanted = Int32Array.from(sources, (i) => truth[i]);
  expect(score(wanted, cluster(normalizeRows(repeated), 3)).acc).toBeGreaterThan(0.97);
});

test("with more islands than clusters, the smaller join their nearest", () => {
  const random = new Random(3);
  // Two large islands on two axes, each with a smaller one at its side.
  const centres = [
    [1, 0, 0],
    [0, 1, 0],
    [1, 0, 0.5],
    [0, 1, -0.5],
  ];
  const island = Array.from({ length: 600 }, (_, i) => (i % 6) % 4);
  const rows = fromRows(island.map((k) => centres[k].map((x) => x + 0.02 * random.normal())));
  expect(
    score(
      Int32Array.from(island, (k) => k % 2),
      cluster(normalizeRows(rows), 2),
    ).acc,
  ).toBe(1);
});

test("rows that are all the same get one cluster", () => {
  expect(new Set(cluster(fromRows(Array(30).fill([0.6, 0.8])), 3)).size).toBe(1);
});

test.each([
  [500, "cosine"],
  [8000, "cosine"],
  [8000, "line"],
  [8000, "euclidean"],
])("the prototypes of %i rows are bounded, and label new rows by %s", (count, metric) => {
  const [known, fresh] = [blobs(count, 4, 0.15), blobs(300, 4, 0.15, 9)];
  if (metric === "line")
    known.rows = scaleRows(
      known.rows,
      known.truth.map((_, i) => (i % 3 ? 1 : -1)),
    );
  const prototypes = complete(fitPrototypes(known.rows, known.truth, 4, metric));
  expect(prototypes.rows.rows).toBeLessThanOrEqual(Math.min(count, 1504));
  expect(largestInRows(voteShares(prototypes, fresh.rows))).toEqual(fresh.truth);
});

test.each([23, 500, 5000])(
  "each of %i rows is in one group of three or more, and no prototype is a row",
  (count) => {
    const { rows, truth } = blobs(count, 4, 0.15);
    const groups = complete(smallGroups(rows, 3, "cosine"));
    expect(groups.flat().sort((a, b) => a - b)).toEqual([...truth.keys()]);
    expect(Math.min(...groups.map(({ length }) => length))).toBe(3);
    const prototypes = complete(fitPrototypes(rows, truth, 4, "cosine"));
    expect(Math.min(...neighboursAmong(prototypes.rows, rows, 1, "cosine").squaredDistances)).toBeGreaterThan(
      1e-3,
    );
  },
);
