import { padded, scratch } from "./kernels.ts";
import { rowRange, zeros, type Matrix } from "./matrix.ts";

/** The m × m map σ(DᵀD + (λ2 + σ)I)⁻¹: diagonal·I + first, or diagonal·I + first·second where that is cheaper. */
export interface AdmmMap {
  first: Matrix;
  second?: Matrix;
  diagonal: number;
}

export interface AdmmRule {
  threshold: number;
  /** The soft threshold of an ℓ1 penalty, in place of the hard one. */
  soft: boolean;
  tolerance: number;
  maxIterations: number;
}

/** The iterates x and w = u/σ, one row a sample. An absent w is zero. */
export interface AdmmState {
  x: Matrix;
  w?: Matrix;
}

export interface AdmmResult {
  codes: Matrix;
  iterations: Int32Array;
  /** The stopping error each sample ended with. */
  errors: Float32Array;
  /** Where the iterates ended, given for a single sample. */
  end?: Required<AdmmState>;
}

const GROUP = 64;

/** Runs assembly/admm.ts. `excluded` names, for each sample, an atom that its code may not use, or −1. */
export function iterateAdmm(
  start: AdmmState,
  map: AdmmMap,
  rule: AdmmRule,
  excluded?: Int32Array,
): AdmmResult {
  const { rows: count, cols: m } = start.x;
  const stride = padded(m);
  const area = (GROUP + 4) * stride;
  const memory = scratch();
  const first = memory.putRough(map.first);
  const second = map.second ? memory.putRough(map.second) : 0;
  const [x, w, y, space] = [area, area, area, 4 * area + 8 * GROUP].map((floats) => memory.reserve(floats));
  const [own, iterations, errors] = [GROUP, GROUP, GROUP].map((floats) => memory.reserve(floats));
  const result: AdmmResult = {
    codes: zeros(count, m),
    iterations: new Int32Array(count),
    errors: new Float32Array(count),
  };
  const load = (source: Matrix, target: number) =>
    memory.kernels.repitch(memory.write(space, source.data), m, target, stride, source.rows, m);

  memory.integers(own, GROUP).fill(-1);
  for (let at = 0; at < count; at += GROUP) {
    const rows = Math.min(GROUP, count - at);
    load(rowRange(start.x, at, at + rows), x);
    if (start.w) load(rowRange(start.w, at, at + rows), w);
    else memory.floats(w, rows * stride).fill(0);
    if (excluded) memory.integers(own, rows).set(excluded.subarray(at, at + rows));
    // prettier-ignore
    memory.kernels.admm(
      x, w, rows, m, stride,
      first, second, map.second?.rows ?? 0, map.diagonal,
      rule.threshold, Number(rule.soft), own, rule.tolerance, rule.maxIterations,
      y, iterations, errors, space,
    );
    result.codes.data.set(memory.unpadded(y, rows, m), at * m);
    result.iterations.set(memory.integers(iterations, rows), at);
    result.errors.set(memory.floats(errors, rows), at);
  }
  if (count === 1) result.end = { x: memory.take(x, 1, m), w: memory.take(w, 1, m) };
  return result;
}
