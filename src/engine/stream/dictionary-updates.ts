import { stack, type Matrix } from "../../linalg/matrix.ts";
import { release } from "../../linalg/pool.ts";
import type { Work } from "../../linalg/work.ts";
import {
  fitCodebook,
  supportDictionary,
  wantedAtoms,
  warmupSize,
  type Codebook,
} from "../dictionary/codebook.ts";
import { fitProjection, projectAll, type Projection } from "../features/projection.ts";
import { randomFor, type StreamState } from "./state.ts";

// The rules by which a stream's dictionary is replaced. change-detector.ts says when.

/** The most samples that the final principal components are fitted on. */
const FINAL_FEATURE_SAMPLES = 5000;

/**
 * Algorithm 4's update rule (OENSC-S): D becomes the support points of Ẑ = [D, the distant samples]. δ stays, and
 * `distant` is used up.
 */
export function* updateFromDistant(state: StreamState, distant: Matrix): Work<Codebook> {
  const { codebook, options } = state;
  const { atoms } = codebook.dictionary;
  const pool = stack([atoms, yield* projectAll(codebook.features.projection, distant)]);
  const updated = yield* supportDictionary(pool, atoms.rows, options, randomFor("dictionary", state));
  release(pool, distant);
  return { ...codebook, ...updated };
}

/** OENSC-B's update rule: support points of 7m reservoir samples, the last 3m and the distant samples, with a new δ. */
export function* updateAfterBurst(
  state: StreamState,
  distant: Matrix,
  newComponents: boolean,
): Work<Codebook> {
  const { stores, options } = state;
  const m = wantedAtoms(options);
  const pool = stack([
    stores.reservoir.draw(7 * m, randomFor("pool", state)),
    stores.recent.last(3 * m),
    distant,
  ]);
  return yield* codebookFrom(state, pool, newComponents ? yield* fitProjection(pool, options) : undefined);
}

/** A dictionary of the size that the options now ask for. */
export function resizedCodebook(state: StreamState): Work<Codebook> {
  return codebookFrom(
    state,
    state.stores.reservoir.draw(warmupSize(state.options), randomFor("pool", state)),
  );
}

/** OENSC-B's dictionary leans toward the latest samples; its final one stands for all that the reservoir holds. */
export function* finalCodebook(state: StreamState): Work<Codebook> {
  const {
    stores: { reservoir },
    options,
  } = state;
  const random = randomFor("final", state);
  const chosen =
    options.components > 0 ? random.choose(reservoir.rows.rows, FINAL_FEATURE_SAMPLES) : undefined;
  const projection = yield* fitProjection(reservoir.rows, options, chosen);
  return yield* codebookFrom(state, reservoir.draw(warmupSize(options), random), projection);
}

/** From preprocessed samples, in a new feature space if a projection is given. */
function codebookFrom(state: StreamState, pool: Matrix, projection?: Projection): Work<Codebook> {
  const { features } = state.codebook;
  return fitCodebook(
    projection ? { ...features, projection } : features,
    pool,
    state.options,
    randomFor("dictionary", state),
  );
}
