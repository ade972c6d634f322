import { dotting, multiplying } from "../../linalg/blocks.ts";
import { addScaled, combine, scale } from "../../linalg/elementwise.ts";
import { pickRows, zeros, type Matrix } from "../../linalg/matrix.ts";
import { immutableView } from "../../linalg/operands.ts";
import { release } from "../../linalg/pool.ts";
import { isSparse, QUANTIZE_FROM } from "../../linalg/product.ts";
import type { Random } from "../../linalg/random.ts";
import { inverseDistances, rowDots } from "../../linalg/rows.ts";
import { transpose } from "../../linalg/transpose.ts";
import type { Work } from "../../linalg/work.ts";
import { stepLengths, TOUCH } from "./ccp.ts";

// Algorithm 2 made fast: the step of ccp.ts with momentum, 16-bit sums and the cheapest of three ways to multiply.

const MOMENTUM_STEPS = 11;

/**
 * How atoms are written down: in the points' own coordinates, or as weights on the points. Atoms never leave the
 * points' span, so the second form takes the same steps on the Gram matrix, at a cost free of the dimension.
 */
interface Frame {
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

function denseFrame(points: Matrix): Frame {
  return {
    squares: rowDots(points),
    dual: same,
    dotsWithPoints: (duals) => dotting(duals, points),
    weighPoints: (weights) => multiplying(weights, points, true),
  };
}

/** The points' own coordinates, with the points on the left of each product, where their zeros are skipped. */
function sparseFrame(points: Matrix): Frame {
  const columns = transpose(points);
  function* turned(a: Matrix, b: Matrix): Work<Matrix> {
    const product = yield* dotting(a, immutableView(b));
    const result = transpose(product);
    release(product);
    return result;
  }
  return {
    ...denseFrame(points),
    dotsWithPoints: (duals) => turned(points, duals),
    weighPoints: (weights) => turned(columns, weights),
  };
}

function gramFrame(points: Matrix, gram: Matrix): Frame {
  return {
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

/** Equation (22), as in `ccpStep`. */
function* nextMove(frame: Frame, atoms: Matrix, duals: Matrix): Work<Move> {
  const m = atoms.rows;
  const n = frame.squares.length;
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
  const force = addScaled(yield* multiplying(forces, atoms, true), attraction);
  release(between, forces, pull.inverse, attraction, products === duals ? undefined : products);
  const dualForce = yield* frame.dual(force);
  const shares = stepLengths(rowDots(force, dualForce), q, pull.touching);
  return { force, dualForce, shares, energy: 2 * pull.meanDistance - push.meanDistance };
}

/**
 * Takes CCP steps in place. Each goes 1.4 times as far and keeps half of the step before; the first, the last and any
 * that follows a rise in energy stay plain.
 */
function* descend(frame: Frame, atoms: Matrix, duals: Matrix, steps: number): Work<void> {
  const moving = duals === atoms ? [atoms] : [atoms, duals];
  const velocities = moving.map(({ rows, cols }) => zeros(rows, cols));
  for (let k = 0, last = -Infinity; k < steps; k++) {
    const { force, dualForce, shares, energy } = yield* nextMove(frame, atoms, duals);
    const plain = !(energy < last) || k === steps - 1;
    const lengths = plain ? shares : shares.map((share) => share * 1.4);
    moving.forEach((place, i) =>
      addScaled(place, combine(velocities[i], plain ? 0 : 0.5, i ? dualForce : force, lengths)),
    );
    release(force, dualForce);
    last = energy;
  }
  release(...velocities);
}

/** m support points of the given points, or as many as there are points. They are not scaled to unit length. */
export function* fastCcp(points: Matrix, m: number, random: Random, steps = MOMENTUM_STEPS): Work<Matrix> {
  const start = random.choose(points.rows, m);
  const [n, p] = [points.rows, points.cols];
  const gramIsCheaper = n * n * p + steps * m * n * (n + 2 * m) < steps * 2 * m * p * (n + m);
  if (!gramIsCheaper) {
    const atoms = pickRows(points, start);
    const frame = isSparse(points) ? sparseFrame(points) : denseFrame(points);
    yield* descend(frame, atoms, atoms, steps);
    return atoms;
  }
  const gram = yield* dotting(points, points);
  const weights = zeros(start.length, n);
  start.forEach((point, i) => (weights.data[i * n + point] = 1));
  const duals = pickRows(gram, start);
  yield* descend(gramFrame(points, immutableView(gram)), weights, duals, steps);
  const atoms = yield* multiplying(weights, points, p >= QUANTIZE_FROM);
  release(gram, weights, duals);
  return atoms;
}
