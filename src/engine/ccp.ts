import { dotting, multiplying } from "../linalg/blocks.ts";
import { addScaled, scaleRows } from "../linalg/elementwise.ts";
import { pickRows, zeros, type Matrix } from "../linalg/matrix.ts";
import { dots } from "../linalg/product.ts";
import type { Random } from "../linalg/random.ts";
import { inverseDistances, rowDots } from "../linalg/rows.ts";
import type { Work } from "../linalg/work.ts";

export const CCP_STEPS = 20;
/** Pairs closer than this have no direction in float32. */
export const TOUCH = 2e-3;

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

function plainFrame(points: Matrix): Frame {
  return {
    squares: rowDots(points),
    dual: same,
    dotsWithPoints: (duals) => dotting(duals, points),
    weighPoints: (weights) => multiplying(weights, points),
  };
}

function gramFrame(points: Matrix, gram: Matrix): Frame {
  return {
    squares: rowDots(points),
    dual: (a) => multiplying(a, gram),
    dotsWithPoints: same,
    weighPoints: same,
  };
}

/**
 * Algorithm 2's update, dᵢ = (n/m Σⱼ (dᵢ − dⱼ)/‖dᵢ − dⱼ‖ + Σₗ zₗ/‖dᵢ − zₗ‖) / qᵢ, on every atom and in place.
 * As printed it divides by zero where an atom sits on a sample. Such pairs leave the sums, and the atom moves only
 * as far as the other forces outweigh them (Vardi and Zhang's rule), so that the energy never rises.
 */
function* step(frame: Frame, atoms: Matrix, duals: Matrix): Work<void> {
  const [m, n] = [atoms.rows, frame.squares.length];
  const between = yield* dotting(atoms, duals);
  const squares = Float32Array.from({ length: m }, (_, i) => between.data[i * m + i]);
  const pull = inverseDistances(yield* frame.dotsWithPoints(duals), squares, frame.squares, TOUCH);
  const push = inverseDistances(between, squares, squares, TOUCH);

  // q·move = pull·points + forces·atoms, with the repulsion and the atom's own place gathered in `forces`.
  const q = pull.sums;
  const forces = push.inverse;
  for (let at = 0; at < forces.data.length; at++) forces.data[at] *= -n / m;
  for (let i = 0; i < m; i++) forces.data[i * m + i] = (n / m) * push.sums[i] - q[i];
  const force = addScaled(yield* multiplying(forces, atoms), yield* frame.weighPoints(pull.inverse));
  const dualForce = yield* frame.dual(force);
  const shares = rowDots(force, dualForce).map((square, i) =>
    q[i] > 0 && square > 0 ? Math.max(0, 1 - pull.touching[i] / Math.sqrt(square)) / q[i] : 0,
  );
  addScaled(atoms, scaleRows(force, shares));
  if (duals !== atoms) addScaled(duals, scaleRows(dualForce, shares));
}

/** One CCP step, in place. */
export function ccpStep(points: Matrix, atoms: Matrix): Work<void> {
  return step(plainFrame(points), atoms, atoms);
}

/** m support points of the given points, or as many as there are points. They are not scaled to unit length. */
export function* supportPoints(
  points: Matrix,
  m: number,
  random: Random,
  steps = CCP_STEPS,
  form = cheaperForm(points, m, steps),
): Work<Matrix> {
  const start = random.choose(points.rows, m);
  if (form === "plain") {
    const frame = plainFrame(points);
    const atoms = pickRows(points, start);
    for (let k = 0; k < steps; k++) yield* step(frame, atoms, atoms);
    return atoms;
  }
  const gram = yield* dotting(points, points);
  const frame = gramFrame(points, gram);
  const weights = zeros(start.length, points.rows);
  start.forEach((point, i) => (weights.data[i * points.rows + point] = 1));
  const duals = pickRows(gram, start);
  for (let k = 0; k < steps; k++) yield* step(frame, weights, duals);
  return yield* multiplying(weights, points);
}

function cheaperForm({ rows: n, cols: p }: Matrix, m: number, steps: number): "plain" | "gram" {
  return n * n * p + steps * m * n * (n + 2 * m) < steps * 2 * m * p * (n + m) ? "gram" : "plain";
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
  const { inverse } = inverseDistances(dots(a, b), rowDots(a), rowDots(b), TOUCH);
  return (
    inverse.data.reduce((total, value) => (value > 0 ? total + 1 / value : total), 0) / inverse.data.length
  );
}
