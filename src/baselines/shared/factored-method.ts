import { prepareAll } from "../../engine/features/feature-map.ts";
import { matchNumbers } from "../../engine/labels/hungarian.ts";
import { Reservoir } from "../../engine/stream/reservoir.ts";
import { addScaled, clamp } from "../../linalg/elementwise.ts";
import { copy, pickRows, rowRange, stack, zeros, type Matrix } from "../../linalg/matrix.ts";
import { dots, multiply } from "../../linalg/product.ts";
import { Random } from "../../linalg/random.ts";
import type { Work } from "../../linalg/work.ts";
import { plannedClusters } from "../cost.ts";
import { BaselineMethod } from "./baseline-method.ts";
import { MiniBatches } from "./mini-batches.ts";
import { ridgeMap } from "./ridge.ts";
import { Solution, type Context, type Representation } from "./solution.ts";
import { subsampleNotes, subsampleOf } from "./subsample.ts";

/** A low-rank factorisation as it stands after some samples. Learning gives a new one and leaves this as it is. */
export interface Factors {
  readonly rank: number;
  learn(batch: Matrix): Work<Factors>;
  represent(features: Matrix): Work<Representation>;
}

const BASIS = 23;
const PASSES = 24;
/** The final passes over the subsample go on until the factors have learned from this many batches. */
const LEAST_BATCHES = 60;
/** The longest that labels on arrival go without a new fit, in samples. */
const REFIT_PERIOD = 2000;

/** A method that learns a factorisation along the stream, and cuts the graph that it gives to a subsample. */
export class FactoredMethod extends BaselineMethod {
  private factors: Factors;
  private readonly batchSize: number;
  private readonly batches: MiniBatches;
  private readonly subsample: Reservoir;
  private readonly caveats: readonly string[];
  private recent: Matrix[] = [];
  private arrival?: Solution;
  private nextRefit = 0;

  constructor(context: Context, factors: Factors, limit: number, caveats: readonly string[] = []) {
    super(context);
    this.factors = factors;
    this.caveats = caveats;
    // A first batch smaller than the rank would leave the basis without its other directions for good.
    this.batchSize = Math.max(64, 2 * factors.rank);
    this.batches = new MiniBatches(this.batchSize);
    this.subsample = subsampleOf(limit, context.options.seed);
  }

  *partialFit(samples: Matrix): Work<Int32Array> {
    const features = yield* prepareAll(this.context.map, samples);
    this.subsample.add(features);
    return yield* this.batches.feed(
      features,
      (stretch) => this.arrival?.label(stretch),
      (batch, first) => this.learn(batch, first + batch.rows),
    );
  }

  private *learn(batch: Matrix, seen: number): Work<void> {
    this.factors = yield* this.factors.learn(batch);
    const wanted = clamp(10 * plannedClusters(this.context.options), 450, 2000);
    this.recent = [...this.recent, batch].slice(-Math.ceil(wanted / this.batchSize));
    if (seen < this.nextRefit) return;
    this.nextRefit = seen + Math.min(seen, REFIT_PERIOD);
    const features = stack(this.recent);
    const positions = Array.from({ length: features.rows }, (_, i) => seen - features.rows + i);
    const before = this.arrival && (yield* this.arrival.label(features));
    this.solution = this.arrival = yield* Solution.of(
      { features, positions },
      yield* this.factors.represent(features),
      this.context,
      before && (({ labels, clusters }) => matchNumbers(labels, before, clusters)),
    );
  }

  *finish(): Work<void> {
    const { rows: features, positions } = this.subsample.inOrder();
    if (positions.length === 0) return;
    const random = new Random(this.context.options.seed, PASSES);
    let { factors } = this;
    let learned = this.batches.taken / this.batchSize;
    do {
      const shuffled = pickRows(features, random.choose(features.rows));
      for (let first = 0; first < features.rows; first += this.batchSize, learned++)
        factors = yield* factors.learn(rowRange(shuffled, first, first + this.batchSize));
    } while (learned < LEAST_BATCHES);
    const representation = yield* factors.represent(features);
    this.solution = yield* Solution.of({ features, positions }, representation, this.context);
  }

  override notes(): string[] {
    return [...this.caveats, ...subsampleNotes(this.subsample), ...super.notes()];
  }
}

/** Random rows of about unit length. */
export function randomBasis(rank: number, features: number, seed: number): Matrix {
  const data = new Random(seed, BASIS).normals(rank * features).map((value) => value / Math.sqrt(features));
  return { rows: rank, cols: features, data };
}

/**
 * For each sample, the v and e that minimise ½‖z − Dv − e‖² + ridge/2 ‖v‖² + threshold·‖e‖₁, by turns.
 * `cleaned` is z − e.
 */
export function* robustCodes(
  z: Matrix,
  basis: Matrix,
  ridge: number,
  threshold: number,
  rounds = 6,
): Work<{ v: Matrix; cleaned: Matrix }> {
  const map = ridgeMap(basis, ridge);
  let [v, cleaned] = [zeros(0, 0), z];
  for (let round = 0, settled = false; round < rounds && !settled; round++) {
    v = dots(cleaned, map);
    const e = addScaled(copy(z), multiply(v, basis), -1);
    settled = round === 0;
    for (let at = 0; at < e.data.length; at++) {
      const excess = Math.abs(e.data[at]) - threshold;
      if (excess > 0) settled = false;
      e.data[at] = excess > 0 ? z.data[at] - Math.sign(e.data[at]) * excess : z.data[at];
    }
    cleaned = e;
    yield;
  }
  return { v, cleaned };
}
