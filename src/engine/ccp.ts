import { dotting, multiplying } from "../linalg/blocks.ts";
import { addScaled, combine, scale } from "../linalg/elementwise.ts";
import { pickRows, transpose, zeros, type Matrix } from "../linalg/matrix.ts";
import { lastingView } from "../linalg/operands.ts";
import { release } from "../linalg/pool.ts";
import { dots, isSparse, ROUGH_FROM } from "../linalg/product.ts";
import type { Random } from "../linalg/random.ts";
import { inverseDistances, rowDots } from "../linalg/rows.ts";
import type { Work } from "../linalg/work.ts";

export const CCP_STEPS = 20;
const MOMENTUM_STEPS = 11;
/** Pairs closer than this have no direction in float32. */
export const TOUCH = 2e-3;

/**
 * How atoms are written down: in the points' own coordinates, or as weights on the points. Atoms never leave the
 * points' span, so the second form takes the same steps on the Gram matrix, at a cost free of the dimension.
 */
interface Frame {
  /** Whether the forces are summed in 16 bits. Distances never are. */
  rough: boolean;
  squares: Float32Array;
  /** The partner that makes `dots(a, dual(b))` the true inner products. */
  dual(a: Matrix): Work<Matrix>;
  dotsWithPoints(duals: Matrix): Work<Matrix>;
  weighPoints(weights: Matrix): Work<Matrix>;
}

// oxlint-disable-next-line require-yield -- there is nothing to compute
function* same(a: Matrix): Work<Matrix> {
  return a;
}

function plainFrame(points: Matrix, rough = false): Frame {
  return {
    rough,
    squares: rowDots(points),
    dual: same,
    dotsWithPoints: (duals) => dotting(duals, points),
    weighPoints: (weights) => multiplying(weights, points, rough),
  };
}

/** The points' own coordinates, with the points on the left of each product, where their zeros are skipped. */
function sparseFrame(points: Matrix): Frame {
  const columns = transpose(points);
  function* turned(a: Matrix, b: Matrix): Work<Matrix> {
    const product = yield* dotting(a, lastingView(b));
    const result = transpose(product);
    release(product);
    return result;
  }
  return {
    ...plainFrame(points, true),
    dotsWithPoints: (duals) => turned(points, duals),
    weighPoints: (weights) => turned(columns, weights),
  };
}

function gramFrame(points: Matrix, gram: Matrix): Frame {
  return {
    rough: true,
    squares: rowDots(points),
    dual: (a) => multiplying(a, gram, true),
    dotsWithPoints: same,
    weighPoints: same,
  };
}

/** Where Algorithm 2 would move each atom: by `shares[i]` times row i of `force`. */
interface Move {
  force: Matrix;
  dualForce: Matrix;
  shares: Float32Array;
  /** The objective before the move. */
  energy: number;
}

/**
 * Algorithm 2's update, dᵢ = (n/m Σⱼ (dᵢ − dⱼ)/‖dᵢ − dⱼ‖ + Σₗ zₗ/‖dᵢ − zₗ‖) / qᵢ.
 * As printed it divides by zero where an atom sits on a sample. Such pairs leave the sums, and the atom moves only
 * as far as the other forces outweigh them (Vardi and Zhang's rule), so that the energy never rises.
 */
function* nextMove(frame: Frame, atoms: Matrix, duals: Matrix): Work<Move> {
  const [m, n] = [atoms.rows, frame.squares.length];
  const between = yield* dotting(atoms, duals, true);
  const squares = new Float32Array(m).map((_, i) => between.data[i * m + i]);
  const products = yield* frame.dotsWithPoints(duals);
  const pull = inverseDistances(products, squares, frame.squares, TOUCH);
  const push = inverseDistances(between, squares, squares, TOUCH);

  // q·move = pull·points + forces·atoms, with the repulsion and the atom's own place gathered in `forces`.
  const q = pull.sums;
  const forces = scale(push.inverse, -n / m);
  for (let i = 0; i < m; i++) forces.data[i * m + i] = (n / m) * push.sums[i] - q[i];
  const attraction = yield* frame.weighPoints(pull.inverse);
  const force = addScaled(yield* multiplying(forces, atoms, frame.rough), attraction);
  release(between, forces, pull.inverse, attraction, products === duals ? undefined : products);
  const dualForce = yield* frame.dual(force);
  const shares = rowDots(force, dualForce).map((square, i) =>
    q[i] > 0 && square > 0 ? Math.max(0, 1 - pull.touching[i] / Math.sqrt(square)) / q[i] : 0,
  );
  return { force, dualForce, shares, energy: 2 * pull.meanDistance - push.meanDistance };
}

/**
 * Takes CCP steps in place. With `momentum`, each step goes 1.4 times as far and keeps half of the step before;
 * the first, the last and any that follows a rise in energy stay plain.
 */
function* descend(frame: Frame, atoms: Matrix, duals: Matrix, steps: number, momentum: boolean): Work<void> {
  const moving = duals === atoms ? [atoms] : [atoms, duals];
  const velocities = moving.map(({ rows, cols }) => zeros(rows, cols));
  for (let k = 0, last = -Infinity; k < steps; k++) {
    const { force, dualForce, shares, energy } = yield* nextMove(frame, atoms, duals);
    const [reach, kept] = momentum && energy < last && k < steps - 1 ? [1.4, 0.5] : [1, 0];
    const lengths = shares.map((share) => share * reach);
    moving.forEach((place, i) =>
      addScaled(place, combine(velocities[i], kept, i ? dualForce : force, lengths)),
    );
    release(force, dualForce);
    last = energy;
  }
  release(...velocities);
}

/** One step of Algorithm 2, in place. */
export function ccpStep(points: Matrix, atoms: Matrix): Work<void> {
  return descend(plainFrame(points), atoms, atoms, 1, false);
}

export interface Descent {
  /** Algorithm 2 as it stands: no momentum, in the points' own coordinates. */
  plain?: boolean;
  steps?: number;
}

/** m support points of the given points, or as many as there are points. They are not scaled to unit length. */
export function* supportPoints(
  points: Matrix,
  m: number,
  random: Random,
  { plain, steps = plain ? CCP_STEPS : MOMENTUM_STEPS }: Descent = {},
): Work<Matrix> {
  const start = random.choose(points.rows, m);
  const [n, p] = [points.rows, points.cols];
  const gramIsCheaper = n * n * p + steps * m * n * (n + 2 * m) < steps * 2 * m * p * (n + m);
  if (plain || !gramIsCheaper) {
    const atoms = pickRows(points, start);
    const frame = !plain && isSparse(points) ? sparseFrame(points) : plainFrame(points, !plain);
    yield* descend(frame, atoms, atoms, steps, !plain);
    return atoms;
  }
  const gram = yield* dotting(points, points);
  const weights = zeros(start.length, n);
  start.forEach((point, i) => (weights.data[i * n + point] = 1));
  const duals = pickRows(gram, start);
  yield* descend(gramFrame(points, lastingView(gram)), weights, duals, steps, true);
  const atoms = yield* multiplying(weights, points, p >= ROUGH_FROM);
  release(gram, weights, duals);
  return atoms;
}

/** The objective of the support points: twice the mean atom–point distance, less the mean atom–atom distance. */
export function supportEnergy(points: Matrix, atoms: Matrix): number {
  return 2 * meanDistance(atoms, points) - meanDistance(atoms, atoms);
}

/** Székely's energy distance, which is 0 when the atoms are distributed as the points are. */
export function energyDistance(points: Matrix, atoms: Matrix): number {
  return supportEnergy(points, atoms) - meanDistance(points, points);
}

function meanDistance(a: Matrix, b: Matrix): number {
  return inverseDistances(dots(a, b), rowDots(a), rowDots(b), TOUCH).meanDistance;
}
