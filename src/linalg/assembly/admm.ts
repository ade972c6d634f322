import { roughProduct } from "./rough";
import { bytes, madd, total } from "./simd";

/**
 * Algorithm 1 on a block of samples, in the scaled form w = u/σ. Every step leaves u = −∇h(x), which turns the
 * paper's x-update into x ← x + σS(y − x) with S = (DᵀD + (λ2 + σ)I)⁻¹; x and w must start in that relation.
 *
 * σS is diagonal·I + first·second, or diagonal·I + first when `rank` is 0; both come roughened. Their error is a
 * small share of y − x, which itself goes to zero. A sample that meets the stopping rule leaves the block, and
 * the last one takes its place. x and w are left as they ended only for a block of one.
 */
export function admm(
  x: usize,
  w: usize,
  rows: i32,
  m: i32,
  stride: i32,
  first: usize,
  second: usize,
  rank: i32,
  diagonal: f32,
  threshold: f32,
  soft: bool,
  excluded: usize,
  tolerance: f32,
  maxIterations: i32,
  codes: usize,
  iterations: usize,
  errors: usize,
  scratch: usize,
): void {
  const line = bytes(stride);
  const area = line * (rows + 4);
  const gap = scratch;
  const move = gap + area;
  const thin = move + area;
  const sample = thin + area;
  const spare = sample + bytes(rows);
  const rankStride = (rank + 7) & ~7;
  for (let i = 0; i < rows; i++) store<i32>(sample + bytes(i), i);

  for (let k = 1, live = rows; live > 0; k++) {
    for (let i = 0; i < live; i++) {
      const id = load<i32>(sample + bytes(i));
      const y = codes + line * id;
      shrink(x + line * i, w + line * i, y, gap + line * i, line, threshold, soft);
      const own = load<i32>(excluded + bytes(id));
      if (own < 0) continue;
      store<f32>(y + bytes(own), 0);
      store<f32>(gap + line * i + bytes(own), -load<f32>(x + line * i + bytes(own)));
    }
    if (rank === 0) {
      roughProduct(gap, live, m, stride, first, move, stride, spare);
    } else {
      roughProduct(gap, live, m, stride, first, thin, rankStride, spare);
      roughProduct(thin, live, rank, rankStride, second, move, stride, spare);
    }
    for (let i = live - 1; i >= 0; i--) {
      const id = load<i32>(sample + bytes(i));
      const error = advance(x + line * i, w + line * i, codes + line * id, move + line * i, line, diagonal);
      if (error > tolerance && k < maxIterations) continue;
      store<i32>(iterations + bytes(id), k);
      store<f32>(errors + bytes(id), error);
      if (i === --live) continue;
      memory.copy(x + line * i, x + line * live, line);
      memory.copy(w + line * i, w + line * live, line);
      store<i32>(sample + bytes(i), load<i32>(sample + bytes(live)));
    }
  }
}

/** y = H(x + w), the hard threshold, or the soft one for an ℓ1 penalty; and gap = y − x. */
function shrink(x: usize, w: usize, y: usize, gap: usize, line: usize, threshold: f32, soft: bool): void {
  const limit = f32x4.splat(threshold);
  const pull = f32x4.splat(soft ? threshold : 0);
  const sign = f32x4.splat(-0.0);
  for (let j: usize = 0; j < line; j += 16) {
    const xj = v128.load(x + j);
    const v = f32x4.add(xj, v128.load(w + j));
    const yj = v128.and(
      f32x4.sub(v, v128.or(pull, v128.and(v, sign))),
      f32x4.gt(v128.andnot(v, sign), limit),
    );
    v128.store(y + j, yj);
    v128.store(gap + j, f32x4.sub(yj, xj));
  }
}

/** Updates x and w, and returns the paper's stopping error. */
function advance(x: usize, w: usize, y: usize, move: usize, line: usize, diagonal: f32): f32 {
  const scale = f32x4.splat(diagonal);
  let xx = f32x4.splat(0),
    yy = xx,
    steps = xx,
    gaps = xx;
  for (let j: usize = 0; j < line; j += 16) {
    const xj = v128.load(x + j);
    const yj = v128.load(y + j);
    const step = madd(scale, f32x4.sub(yj, xj), v128.load(move + j));
    const next = f32x4.add(xj, step);
    const gap = f32x4.sub(next, yj);
    v128.store(x + j, next);
    v128.store(w + j, f32x4.add(v128.load(w + j), gap));
    xx = madd(xj, xj, xx);
    yy = madd(yj, yj, yy);
    steps = madd(step, step, steps);
    gaps = madd(gap, gap, gaps);
  }
  return max(sqrt(total(gaps)) / (1 + sqrt(total(yy))), sqrt(total(steps)) / (1 + sqrt(total(xx))));
}
