import { sum } from "d3";
import { generateSubspaces } from "../../../data/generated.ts";
import { makeCoder } from "../../../engine/coding/coder.ts";
import { code } from "../../../engine/coding/fast-admm.ts";
import { factor } from "../../../engine/dictionary/dictionary.ts";
import { fastCcp } from "../../../engine/dictionary/fast-ccp.ts";
import { analyseGraph, embed, links } from "../../../engine/labels/atom-graph.ts";
import { matchNumbers } from "../../../engine/labels/hungarian.ts";
import { kmeans, membersOf } from "../../../engine/labels/kmeans.ts";
import { score } from "../../../engine/metrics.ts";
import { ENGINE_DEFAULTS } from "../../../engine/options.ts";
import type { Blocks } from "../../../figures/method/blocks.ts";
import { principalDirections } from "../../../linalg/eigen.ts";
import { fromRows, pickRows, range, row, rowRange, type Matrix } from "../../../linalg/matrix.ts";
import { dots } from "../../../linalg/product.ts";
import { Random } from "../../../linalg/random.ts";
import { nearestRows, normalizeRows } from "../../../linalg/rows.ts";
import { complete } from "../../../linalg/work.ts";
import { BLOCKS } from "./scenes.ts";

const EIGENVALUES = 12;

function makeScene() {
  const dataset = generateSubspaces(BLOCKS, 0);
  if (!dataset.truth) throw new Error("Generated samples should know their subspaces.");
  const rows = range(0, dataset.samples);
  const samples = normalizeRows(dataset.read(rows));
  const truth = dataset.truth.of(rows);
  const atoms = normalizeRows(complete(fastCcp(samples, BLOCKS.atoms, new Random(0))));
  const atomTruth = nearestRows(atoms, samples).index.map((i) => truth[i]);
  const planes = membersOf(truth, BLOCKS.subspaces).map(
    (members) => complete(principalDirections(pickRows(samples, members), 2)).vectors,
  );
  return {
    samples,
    truth,
    dictionary: complete(factor(atoms)),
    columns: arrange(samples, truth, planes),
    rows: arrange(atoms, atomTruth, planes),
  };
}

/**
 * The picture's order: class by class, and by angle within a class's plane, so that similar points are neighbours.
 * A point and its opposite have opposite weights, so `sign` turns all to the same half of the plane.
 */
function arrange(points: Matrix, classes: Int32Array, planes: Matrix[]) {
  return Array.from(classes, (own, index) => {
    const [x, y] = dots(rowRange(points, index, index + 1), planes[own]).data;
    return { index, own, angle: Math.atan(y / x), sign: x < 0 ? -1 : 1 };
  }).sort((a, b) => a.own - b.own || a.angle - b.angle);
}

let scene: ReturnType<typeof makeScene> | undefined;

/** The codes of samples from four noisy planes, and the clusters that are read from them. */
export function codeBlocks(penalties: { lambda1: number; lambda2: number }): Blocks {
  const { samples, truth, dictionary, rows, columns } = (scene ??= makeScene());
  const { codes } = code(makeCoder(dictionary, penalties), samples);
  const weights = links(codes, dots(samples, dictionary.atoms), ENGINE_DEFAULTS);
  const graph = complete(analyseGraph(weights, EIGENVALUES));
  const { points } = complete(embed(weights, graph, BLOCKS.subspaces));
  const { labels } = complete(kmeans(points, BLOCKS.subspaces, new Random(0)));
  const numbers = matchNumbers(labels, truth, BLOCKS.subspaces);

  const picture = rows.map((atom) =>
    columns.map((sample) => atom.sign * sample.sign * row(codes, sample.index)[atom.index]),
  );
  const total = sum(codes.data, Math.abs);
  const inside = sum(rows, (atom, i) =>
    sum(columns, (sample, j) => (sample.own === atom.own ? Math.abs(picture[i][j]) : 0)),
  );
  return {
    codes: fromRows(picture),
    truth: Int32Array.from(columns, ({ own }) => own),
    atomTruth: Int32Array.from(rows, ({ own }) => own),
    found: Int32Array.from(columns, ({ index }) => numbers[labels[index]]),
    spectrum: graph.spectrum.slice(0, EIGENVALUES),
    accuracy: score(truth, labels).acc,
    nonZeros: codes.data.filter(Boolean).length / samples.rows,
    inside: total > 0 ? inside / total : undefined,
    empty: columns.filter(({ index }) => !row(codes, index).some(Boolean)).length,
  };
}
