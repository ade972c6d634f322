import { quantile } from "../../linalg/elementwise.ts";
import type { Matrix } from "../../linalg/matrix.ts";
import type { Random } from "../../linalg/random.ts";
import { nearestRows, normalizeRows } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import { makeCoder, type Coder } from "../coding/coder.ts";
import { InputError } from "../errors.ts";
import type { FeatureMap } from "../features/feature-map.ts";
import { projectAll } from "../features/projection.ts";
import type { EngineOptions } from "../options.ts";
import { ccp, TOUCH } from "./ccp.ts";
import { factor, type Dictionary } from "./dictionary.ts";
import { fastCcp } from "./fast-ccp.ts";

/** What a dictionary update replaces: the atoms, the feature space they lie in, and what follows from them. */
export interface Codebook {
  features: FeatureMap;
  dictionary: Dictionary;
  coder: Coder;
  /** δ, unless the user has set one. */
  automaticDelta: number;
}

function fewestAtoms({ clusters }: EngineOptions): number {
  return clusters === "auto" ? 1 : clusters;
}

export function requireEnoughSamples({ rows }: Matrix, options: EngineOptions): void {
  if (rows >= fewestAtoms(options)) return;
  throw new InputError(
    `${rows} sample${rows === 1 ? "" : "s"} cannot form ${options.clusters} clusters. Ask for fewer clusters, or give more samples.`,
  );
}

/** m, raised so that each cluster can have an atom. */
export function wantedAtoms(options: EngineOptions): number {
  return Math.max(options.atoms, fewestAtoms(options));
}

/** How many samples a first dictionary should be fitted on, where the stream has that many. */
export function warmupSize(options: EngineOptions): number {
  return Math.max(options.warmup, 2 * wantedAtoms(options));
}

/** Support points at unit length, ready to code with. */
export function* supportDictionary(
  pool: Matrix,
  m: number,
  options: EngineOptions,
  random: Random,
): Work<Pick<Codebook, "dictionary" | "coder">> {
  const dictionary = yield* factor(
    normalizeRows(yield* (options.ccp === "plain" ? ccp : fastCcp)(pool, m, random)),
  );
  return { dictionary, coder: makeCoder(dictionary, options) };
}

/** Support points of preprocessed samples, with δ from their distances. */
export function* fitCodebook(
  features: FeatureMap,
  preprocessed: Matrix,
  options: EngineOptions,
  random: Random,
): Work<Codebook> {
  const pool = yield* projectAll(features.projection, preprocessed);
  // With an atom for every sample, each would be coded by its own and linked to nothing.
  const m = Math.min(wantedAtoms(options), Math.max(pool.rows >> 1, fewestAtoms(options)));
  const { dictionary, coder } = yield* supportDictionary(pool, m, options, random);
  const { distance } = nearestRows(pool, dictionary.atoms);
  return {
    features,
    dictionary,
    coder,
    automaticDelta: Math.max(TOUCH, quantile(distance, options.deltaQuantile)),
  };
}
