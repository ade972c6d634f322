import { quantizeColumns, quantizedProduct } from "./quantized";
import { bytes, madd } from "./simd";

// Eight samples are iterated side by side, each in one column of a panel: entry j of lane l is at 32·j + 4·l.
const LANES = 8;

/**
 * Algorithm 1 on a block of samples, in the scaled form w = u/σ. Every step leaves u = −∇h(x), which turns the
 * x-update, equation (18), into x ← x + σS(y − x) with S = (DᵀD + (λ2 + σ)I)⁻¹; x and w must start in that relation.
 *
 * σS is diagonal·I + second·first, or diagonal·I + first when `rank` is 0; both come as quantized bands. Their error is a
 * small share of y − x, which itself goes to zero. A sample that meets the stopping rule hands its lane to the next.
 * `ws` is 0 where w starts at zero; otherwise xs and ws are left as they ended.
 */
export function admm(
  xs: usize,
  ws: usize,
  rows: i32,
  m: i32,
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
  nonZeros: usize,
  iterations: usize,
  errors: usize,
  scratch: usize,
): void {
  const area = bytes(LANES * (m + 4));
  const sample = scratch;
  const error = sample + 32;
  const x = error + 32;
  const w = x + area;
  const y = w + area;
  const move = y + area;
  const quantized = move + area;
  memory.fill(x, 0, 2 * area);
  memory.fill(sample, 0xff, 32);

  for (let next = 0, live = 0; live > 0 || next < rows;) {
    for (let lane: usize = 0; live < LANES && next < rows; lane += 4) {
      if (load<i32>(sample + lane) >= 0) continue;
      toLane(xs + bytes(next * m), x + lane, m);
      if (ws) toLane(ws + bytes(next * m), w + lane, m);
      store<i32>(iterations + bytes(next), 0);
      store<i32>(sample + lane, next++);
      live++;
    }
    shrink(x, w, y, move, m, threshold, soft);
    for (let lane: usize = 0; excluded && lane < 32; lane += 4) {
      const id = load<i32>(sample + lane);
      const own = id < 0 ? -1 : load<i32>(excluded + bytes(id));
      if (own < 0) continue;
      store<f32>(y + 32 * own + lane, 0);
      store<f32>(move + 32 * own + lane, -load<f32>(x + 32 * own + lane));
    }
    quantizeColumns(move, m, LANES, quantized);
    quantizedProduct(first, rank ? rank : m, m, quantized, move, LANES);
    if (rank) {
      quantizeColumns(move, rank, LANES, quantized);
      quantizedProduct(second, m, rank, quantized, move, LANES);
    }
    v128.store(error, advance(x, w, y, move, m, diagonal));
    v128.store(error, advance(x + 16, w + 16, y + 16, move + 16, m, diagonal), 16);

    for (let lane: usize = 0; lane < 32; lane += 4) {
      const id = load<i32>(sample + lane);
      if (id < 0) continue;
      const k = load<i32>(iterations + bytes(id)) + 1;
      store<i32>(iterations + bytes(id), k);
      if (load<f32>(error + lane) > tolerance && k < maxIterations) continue;
      store<f32>(errors + bytes(id), load<f32>(error + lane));
      store<i32>(nonZeros + bytes(id), fromLane(y + lane, codes + bytes(id * m), m));
      if (ws) {
        fromLane(x + lane, xs + bytes(id * m), m);
        fromLane(w + lane, ws + bytes(id * m), m);
      }
      for (let at = lane; at < bytes(LANES * m); at += 32) {
        store<i32>(x + at, 0);
        store<i32>(w + at, 0);
      }
      store<i32>(sample + lane, -1);
      live--;
    }
  }
}

function toLane(row: usize, lane: usize, m: i32): void {
  for (const end = row + bytes(m); row < end; row += 4, lane += 32) store<i32>(lane, load<i32>(row));
}

/** Returns how many of the values are not zero. The threshold leaves its zeros with all bits clear. */
function fromLane(lane: usize, row: usize, m: i32): i32 {
  let count = 0;
  for (const end = row + bytes(m); row < end; row += 4, lane += 32) {
    const bits = load<i32>(lane);
    store<i32>(row, bits);
    count += i32(bits !== 0);
  }
  return count;
}

/** Equation (16): y = H(x + w), the hard threshold, or the soft one for an ℓ1 penalty; and gap = y − x. */
function shrink(x: usize, w: usize, y: usize, gap: usize, m: i32, threshold: f32, soft: bool): void {
  const limit = f32x4.splat(threshold);
  const sign = f32x4.splat(-0.0);
  for (let j: usize = 0, end = bytes(LANES * m); j < end; j += 16) {
    const xj = v128.load(x + j);
    const v = f32x4.add(xj, v128.load(w + j));
    const kept = f32x4.gt(v128.andnot(v, sign), limit);
    const yj = v128.and(soft ? f32x4.sub(v, v128.or(limit, v128.and(v, sign))) : v, kept);
    v128.store(y + j, yj);
    v128.store(gap + j, f32x4.sub(yj, xj));
  }
}

/** Updates x and w in four lanes, and returns the paper's stopping error for each. */
function advance(x: usize, w: usize, y: usize, move: usize, m: i32, diagonal: f32): v128 {
  const scale = f32x4.splat(diagonal);
  let xx = f32x4.splat(0),
    yy = xx,
    steps = xx,
    gaps = xx;
  for (let j: usize = 0, end = bytes(LANES * m); j < end; j += 32) {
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
  return f32x4.max(relative(gaps, yy), relative(steps, xx));
}

function relative(change: v128, size: v128): v128 {
  return f32x4.div(f32x4.sqrt(change), f32x4.add(f32x4.splat(1), f32x4.sqrt(size)));
}
