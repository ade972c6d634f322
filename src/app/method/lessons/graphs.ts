import { generateSubspaces } from "../../../data/generated.ts";
import { makeCoder } from "../../../engine/coding/coder.ts";
import { codeFor } from "../../../engine/coding/fast-admm.ts";
import { factor } from "../../../engine/dictionary/dictionary.ts";
import { fastCcp } from "../../../engine/dictionary/fast-ccp.ts";
import { findClusters } from "../../../engine/labels/find-clusters.ts";
import { matchNumbers } from "../../../engine/labels/hungarian.ts";
import { sampleAffinity } from "../../../engine/labels/sample-affinity.ts";
import { score } from "../../../engine/metrics.ts";
import { ENGINE_DEFAULTS, type EngineOptions } from "../../../engine/options.ts";
import type { Linked } from "../../../figures/method/graphs.ts";
import { range } from "../../../linalg/matrix.ts";
import { Random } from "../../../linalg/random.ts";
import { normalizeRows } from "../../../linalg/rows.ts";
import { complete } from "../../../linalg/work.ts";
import { GRAPHS } from "./scenes.ts";

type Graph = EngineOptions["graph"];

/** Both graphs of the same codes. */
export function linkSamples(given: Pick<EngineOptions, "atoms" | "neighbours">): Record<Graph, Linked> {
  const dataset = generateSubspaces(GRAPHS, 0);
  if (!dataset.truth) throw new Error("Generated samples should know their subspaces.");
  const rows = range(0, dataset.samples);
  const [samples, truth] = [normalizeRows(dataset.read(rows)), dataset.truth.of(rows)];
  const atoms = normalizeRows(complete(fastCcp(samples, given.atoms, new Random(0))));
  const coder = makeCoder(complete(factor(atoms)), GRAPHS);
  const linked = (graph: Graph): Linked => {
    const options = { ...ENGINE_DEFAULTS, ...given, graph, clusters: GRAPHS.subspaces };
    const { labels } = complete(findClusters(samples, coder, options, new Random(0)));
    const numbers = matchNumbers(labels, truth, GRAPHS.subspaces);
    return {
      affinity: complete(sampleAffinity(codeFor(coder, samples), options)),
      truth,
      found: labels.map((label) => numbers[label]),
      accuracy: score(truth, labels).acc,
    };
  };
  return { atoms: linked("atoms"), codes: linked("codes") };
}
