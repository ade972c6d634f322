import { membersOf } from "../../engine/labels/kmeans.ts";
import { crossing } from "../../linalg/blocks.ts";
import { addScaled } from "../../linalg/elementwise.ts";
import { pickRows, type Matrix } from "../../linalg/matrix.ts";
import { multiply } from "../../linalg/product.ts";
import { rowDots } from "../../linalg/rows.ts";
import { transpose } from "../../linalg/transpose.ts";
import type { Work } from "../../linalg/work.ts";
import type { Cut } from "../shared/cut.ts";
import { sweep } from "../shared/dictionary-sweep.ts";
import { GrowingPenalty } from "../shared/growing-penalty.ts";
import type { WindowSolver } from "../shared/windowed-method.ts";

const MOST_ITERATIONS = 8;
const TOLERANCE = 1e-2;

/** TSSRC: an ℓ0 representation of the window by a dictionary that starts as the window and is learned with it. */
export const tssrc: WindowSolver = function* (z, { tssrcLambda: lambda, tssrcBeta: beta }) {
  const state = new GrowingPenalty(z.rows, 0.05, 8);
  let d = z;
  for (let k = 1; ; k++) {
    yield* state.step(z, d, lambda, Math.sqrt(lambda / state.mu));
    if (k === MOST_ITERATIONS || state.gap <= TOLERANCE) break;
    // The dictionary learns from the thresholded C. J still holds each sample's weight on itself, and would teach it nothing.
    d = yield* sweep(d, yield* crossing(state.c), yield* crossing(state.c, z), beta / lambda, 1);
  }
  return { codes: state.c, worth: (cut) => removalCosts(z, d, state.c, cut) };
};

/** By how much the squared error of a cluster's reconstruction from its own atoms rises without each of them. */
export function* removalCosts(
  z: Matrix,
  d: Matrix,
  c: Matrix,
  { labels, clusters }: Cut,
): Work<Float32Array> {
  const costs = new Float32Array(z.rows);
  for (const members of membersOf(labels, clusters)) {
    if (members.length === 0) continue;
    const atoms = pickRows(d, members);
    const uses = pickRows(transpose(pickRows(c, members)), members);
    const excess = addScaled(multiply(transpose(uses), atoms), pickRows(z, members), -1);
    const [used, lengths, along] = [rowDots(uses), rowDots(atoms), rowDots(multiply(uses, excess), atoms)];
    members.forEach((member, i) => (costs[member] = used[i] * lengths[i] - 2 * along[i]));
    yield;
  }
  return costs;
}
