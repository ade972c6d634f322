import { clamp } from "../../linalg/elementwise.ts";
import type { Matrix } from "../../linalg/matrix.ts";
import { Random } from "../../linalg/random.ts";
import { normalizeRows } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import { makeCoder } from "../coding/coder.ts";
import { factor } from "../dictionary/dictionary.ts";
import { fastCcp } from "../dictionary/fast-ccp.ts";
import { findClusters, type FoundClusters } from "../labels/find-clusters.ts";
import { MAX_ATOMS, type EngineOptions } from "../options.ts";
import type { Chosen } from "./views.ts";

/** The first steps of CCP do most of its work, and are enough to rank settings. */
const TRIAL_STEPS = 6;
const TRIAL_ATOMS = 300;
const TRIALS = 23;

/** Links from a sample to its few strongest atoms. */
export const FEW_ATOMS: Chosen = { graph: "atoms", lambda1: 2e-3, lambda2: 2, positive: true, power: 4 };

export function atomsFor(samples: number, clusters: number): number {
  const wanted = Math.max(clamp(20 * clusters, 160, 600), 3 * clusters);
  return clamp(Math.min(wanted, Math.ceil(0.4 * samples)), 1, MAX_ATOMS);
}

/** The clusters that the engine would find among these features. */
export function* runTrial(features: Matrix, options: EngineOptions): Work<FoundClusters> {
  const c = options.clusters === "auto" ? 1 : options.clusters;
  const m = Math.max(
    c,
    Math.min(options.atoms, Math.max(TRIAL_ATOMS, 4 * c), Math.ceil(0.4 * features.rows)),
  );
  const random = new Random(options.seed, TRIALS);
  const atoms = normalizeRows(yield* fastCcp(features, m, random, TRIAL_STEPS));
  return yield* findClusters(features, makeCoder(yield* factor(atoms), options), options, random);
}
