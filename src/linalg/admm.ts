import { scratch } from "./kernels.ts";
import { blank, rowRange, type Matrix } from "./matrix.ts";
import { immutable, putBands } from "./operands.ts";

/**
 * The m × m map σ(DᵀD + (λ2 + σ)I)⁻¹: diagonal·I + first, or diagonal·I + first·second where that is cheaper. Its
 * matrices must never change.
 */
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
  nonZeros: Int32Array;
  iterations: Int32Array;
  /** The stopping error each sample ended with. */
  errors: Float32Array;
}

const GROUP = 512;

/** Runs assembly/admm.ts. `excluded` names, for each sample, an atom that its code may not use, or −1. */
export function iterateAdmm(
  start: AdmmState,
  map: AdmmMap,
  rule: AdmmRule,
  excluded?: Int32Array,
): AdmmResult {
  const { rows: count, cols: m } = start.x;
  const size = Math.min(count, GROUP);
  const memory = scratch();
  const first = putBands(memory, immutable(map.first));
  const second = map.second ? putBands(memory, immutable(map.second)) : 0;
  const x = memory.reserve(size * m);
  const y = memory.reserve(size * m);
  const space = memory.reserve(40 * (m + 6));
  const nonZeros = memory.reserve(size);
  const iterations = memory.reserve(size);
  const errors = memory.reserve(size);
  const w = start.w ? memory.filled(size * m) : 0;
  const own = excluded ? memory.reserve(size) : 0;
  const result: AdmmResult = {
    codes: blank(count, m),
    nonZeros: new Int32Array(count),
    iterations: new Int32Array(count),
    errors: new Float32Array(count),
  };
  for (let at = 0; at < count; at += size) {
    const rows = Math.min(size, count - at);
    memory.write(x, rowRange(start.x, at, at + rows).data);
    if (start.w) memory.write(w, rowRange(start.w, at, at + rows).data);
    if (excluded) memory.integers(own, rows).set(excluded.subarray(at, at + rows));
    // prettier-ignore
    memory.kernels.admm(
      x, w, rows, m,
      first, second, map.second?.rows ?? 0, map.diagonal,
      rule.threshold, Number(rule.soft), own, rule.tolerance, rule.maxIterations,
      y, nonZeros, iterations, errors, space,
    );
    result.codes.data.set(memory.floats(y, rows * m), at * m);
    result.nonZeros.set(memory.integers(nonZeros, rows), at);
    result.iterations.set(memory.integers(iterations, rows), at);
    result.errors.set(memory.floats(errors, rows), at);
  }
  return result;
}
