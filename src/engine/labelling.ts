import { range, type Matrix } from "../linalg/matrix.ts";
import type { Random } from "../linalg/random.ts";
import type { Work } from "../linalg/work.ts";
import { matchNumbers } from "./assignment.ts";
import type { Codebook } from "./codebook.ts";
import { fitClusters, followClusters } from "./fit.ts";
import { projectShared, type Helper } from "./jobs.ts";
import type { Labeller } from "./labeller.ts";
import type { Memory } from "./memory.ts";
import type { EngineOptions } from "./options.ts";
import { labelAll } from "./passes.ts";

// The two label fits of a stream. Each numbers its clusters so that the recent samples keep the labels they had.

export interface Labelling {
  labeller: Labeller;
  spectrum: Float64Array;
}

export interface Occasion {
  memory: Memory;
  codebook: Codebook;
  options: EngineOptions;
  random: Random;
  helper?: Helper;
}

/** The labels on arrival, fitted to the recent samples. On a `calm` stream, refined ones only follow the `last`. */
export function* fitRecent(occasion: Occasion, last?: Labelling, calm = false): Work<Labelling> {
  const {
    memory: { recent },
    codebook,
    options,
    random,
    helper,
  } = occasion;
  const samples = yield* featuresOf(occasion, recent.rows);
  const previous = last && recent.labels;
  const followed = last && calm ? yield* followClusters(samples, options, recent.labels) : undefined;
  const fit =
    last && followed
      ? { ...followed, spectrum: last.spectrum }
      : yield* fitClusters(samples, codebook.coder, options, random, { helper, previous });
  const numbers = matchNumbers(fit.labels, recent.labels, fit.clusters);
  recent.labels.set(fit.labels.map((cluster) => numbers[cluster]));
  return { labeller: { rule: fit.rule, numbers }, spectrum: fit.spectrum };
}

/** The final labels, fitted to the reservoir. */
export function* fitReservoir(occasion: Occasion): Work<Labelling> {
  const {
    memory: { reservoir, recent },
    codebook,
    options,
    random,
    helper,
  } = occasion;
  const samples = yield* featuresOf(occasion, reservoir.rows);
  const current = new Set(recent.labels).size;
  const { rule, clusters, spectrum } = yield* fitClusters(samples, codebook.coder, options, random, {
    helper,
    current,
  });
  const labels = yield* labelAll(yield* featuresOf(occasion, recent.rows), {
    rule,
    numbers: range(0, clusters),
  });
  return { labeller: { rule, numbers: matchNumbers(labels, recent.labels, clusters) }, spectrum };
}

function featuresOf({ codebook, helper }: Occasion, described: Matrix): Work<Matrix> {
  return projectShared(helper, codebook.features.projection, described);
}
