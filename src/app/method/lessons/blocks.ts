import { generateSubspaces } from "../../../data/generated.ts";
import { matchNumbers } from "../../../engine/assignment.ts";
import { supportPoints } from "../../../engine/ccp.ts";
import { code, factor, makeCoder } from "../../../engine/coder.ts";
import { membersOf } from "../../../engine/kmeans.ts";
import { score } from "../../../engine/metrics.ts";
import { ENGINE_DEFAULTS } from "../../../engine/options.ts";
import { analyseGraph, links, partition } from "../../../engine/spectral.ts";
import type { Blocks } from "../../../figures/method/blocks.ts";
import { principalDirections } from "../../../linalg/eigen.ts";
import { pickRows, range, row, rowRange, transpose, type Matrix } from "../../../linalg/matrix.ts";
import { dots } from "../../../linalg/product.ts";
import { Random } from "../../../linalg/random.ts";
import { nearestRows, normalizeRows } from "../../../linalg/rows.ts";
import { complete } from "../../../linalg/work.ts";
import { BLOCKS } from "./scenes.ts";

const EIGENVALUES = 12;

function makeScene() {
  const dataset = generateSubspaces(BLOCKS, 0);
  const rows = range(0, dataset.samples);
  const samples = normalizeRows(dataset.read(rows));
  if (!dataset.truth) throw new Error("Generated samples should know their subspaces.");
  const truth = dataset.truth.of(rows);
  const atoms = normalizeRows(complete(supportPoints(samples, BLOCKS.atoms, new Random(0))));
  const atomTruth = nearestRows(atoms, samples).index.map((i) => truth[i]);
  // The true classes order the picture and nothing else.
  const planes = membersOf(truth, BLOCKS.subspaces).map(
    (members) => complete(principalDirections(pickRows(samples, members), 2)).vectors,
  );
  const [sampleOrder, atomOrder] = [byClass(samples, truth, planes), byClass(atoms, atomTruth, planes)];
  return {
    samples: pickRows(samples, sampleOrder),
    truth: sampleOrder.map((i) => truth[i]),
    dictionary: complete(factor(pickRows(atoms, atomOrder))),
    atomTruth: atomOrder.map((i) => atomTruth[i]),
  };
}

/** Class by class, and within a class by angle in its plane, so that similar points are neighbours. */
function byClass(points: Matrix, classes: Int32Array, planes: Matrix[]): Int32Array {
  const angles = Array.from(classes, (own, i) => {
    const [x, y] = dots(rowRange(points, i, i + 1), planes[own]).data;
    return Math.atan(y / x);
  });
  return range(0, points.rows).sort((a, b) => classes[a] - classes[b] || angles[a] - angles[b]);
}

let scene: ReturnType<typeof makeScene> | undefined;

/** The codes of samples from four noisy planes, and the clusters that are read from them. */
export function codeBlocks(penalties: { lambda1: number; lambda2: number }): Blocks {
  const { samples, truth, dictionary, atomTruth } = (scene ??= makeScene());
  const { codes } = code(makeCoder(dictionary, penalties), samples);
  const weights = links(codes, dots(samples, dictionary.atoms), ENGINE_DEFAULTS);
  const graph = complete(analyseGraph(weights, EIGENVALUES));
  const { labels } = complete(partition(weights, graph, BLOCKS.subspaces, new Random(0)));
  const numbers = matchNumbers(labels, truth, BLOCKS.subspaces);

  let [inside, total, nonZeros, empty] = [0, 0, 0, 0];
  truth.forEach((own, i) => {
    const before = nonZeros;
    row(codes, i).forEach((value, j) => {
      total += Math.abs(value);
      if (atomTruth[j] === own) inside += Math.abs(value);
      if (value !== 0) nonZeros++;
    });
    if (nonZeros === before) empty++;
  });
  return {
    codes: transpose(codes),
    truth,
    atomTruth,
    found: labels.map((label) => numbers[label]),
    spectrum: graph.spectrum.slice(0, EIGENVALUES),
    accuracy: score(truth, labels).acc,
    nonZeros: nonZeros / samples.rows,
    inside: total > 0 ? inside / total : undefined,
    empty,
  };
}
