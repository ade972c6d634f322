import { bytes, dot, madd, total } from "./simd";

function scale(a: usize, length: i32, factor: f32): void {
  const factors = f32x4.splat(factor);
  let j = 0;
  for (; j + 4 <= length; j += 4) v128.store(a + bytes(j), f32x4.mul(v128.load(a + bytes(j)), factors));
  for (; j < length; j++) store<f32>(a + bytes(j), load<f32>(a + bytes(j)) * factor);
}

/** Row i of A becomes keep·aᵢ + factors[i]·bᵢ. With a `step` of 0, B is one row for all. */
export function combineRows(
  a: usize,
  rows: i32,
  cols: i32,
  keep: f32,
  b: usize,
  step: i32,
  factors: usize,
): void {
  const keeps = f32x4.splat(keep);
  for (let i = 0; i < rows; i++, a += bytes(cols), b += bytes(step)) {
    const factor = load<f32>(factors + bytes(i));
    const scales = f32x4.splat(factor);
    let j: usize = 0;
    for (const end = bytes(cols & ~3); j < end; j += 16)
      v128.store(a + j, madd(keeps, v128.load(a + j), f32x4.mul(scales, v128.load(b + j))));
    for (; j < bytes(cols); j += 4) store<f32>(a + j, keep * load<f32>(a + j) + factor * load<f32>(b + j));
  }
}

/** Each value becomes (value − its column's offset) · its column's factor, kept within ±reach. */
export function standardiseRows(
  a: usize,
  rows: i32,
  cols: i32,
  offsets: usize,
  factors: usize,
  reach: f32,
): void {
  const low = f32x4.splat(-reach);
  const high = f32x4.splat(reach);
  for (let i = 0; i < rows; i++, a += bytes(cols)) {
    let j: usize = 0;
    for (const end = bytes(cols & ~3); j < end; j += 16) {
      const values = f32x4.mul(f32x4.sub(v128.load(a + j), v128.load(offsets + j)), v128.load(factors + j));
      v128.store(a + j, f32x4.pmin(high, f32x4.pmax(low, values)));
    }
    for (; j < bytes(cols); j += 4) {
      const value = (load<f32>(a + j) - load<f32>(offsets + j)) * load<f32>(factors + j);
      store<f32>(a + j, min(reach, max(-reach, value)));
    }
  }
}

/** Adds each row to the doubles at `sums`, which have room for an even count. */
export function addColumns(a: usize, rows: i32, cols: i32, sums: usize): void {
  for (let i = 0; i < rows; i++, a += bytes(cols)) {
    for (let j: usize = 0; j < bytes(cols); j += 8) {
      const pair = f64x2.promote_low_f32x4(v128.load64_zero(a + j));
      v128.store(sums + 2 * j, f64x2.add(v128.load(sums + 2 * j), pair));
    }
  }
}

export function rowDots(a: usize, b: usize, rows: i32, cols: i32, out: usize): void {
  for (let i = 0; i < rows; i++)
    store<f32>(out + bytes(i), dot(a + bytes(i * cols), b + bytes(i * cols), cols));
}

/** Scales rows to unit length. A zero row stays zero. */
export function normalizeRows(a: usize, rows: i32, cols: i32): void {
  for (let i = 0; i < rows; i++, a += bytes(cols)) {
    const square = dot(a, a, cols);
    if (square > 1e-24 && square < 1e36) {
      scale(a, cols, 1 / sqrt(square));
      continue;
    }
    // The squares of very large or very small values leave float32's range.
    let exact: f64 = 0;
    for (let j = 0; j < cols; j++) exact += <f64>load<f32>(a + bytes(j)) * <f64>load<f32>(a + bytes(j));
    if (exact === 0) continue;
    for (let j = 0; j < cols; j++)
      store<f32>(a + bytes(j), <f32>(<f64>load<f32>(a + bytes(j)) / sqrt(exact)));
  }
}

/** For each row of dot products, the nearest column. `least` holds the rows' squared lengths, and then the distances. */
export function nearestColumns(
  dots: usize,
  rows: i32,
  stride: i32,
  squares: usize,
  index: usize,
  least: usize,
): void {
  for (let i = 0; i < rows; i++, dots += bytes(stride)) {
    let best = f32x4.splat(f32.MAX_VALUE);
    let where = i32x4.splat(0);
    let columns = i32x4(0, 1, 2, 3);
    for (let j = 0; j < stride; j += 4) {
      const product = v128.load(dots + bytes(j));
      const value = f32x4.sub(v128.load(squares + bytes(j)), f32x4.add(product, product));
      where = v128.bitselect(columns, where, f32x4.lt(value, best));
      best = f32x4.pmin(best, value);
      columns = i32x4.add(columns, i32x4.splat(4));
    }
    let lowest = f32x4.pmin(best, v128.shuffle<f32>(best, best, 2, 3, 0, 1));
    lowest = f32x4.pmin(lowest, v128.shuffle<f32>(lowest, lowest, 1, 0, 3, 2));
    where = v128.bitselect(where, i32x4.splat(i32.MAX_VALUE), f32x4.eq(best, lowest));
    where = i32x4.min_s(where, v128.shuffle<i32>(where, where, 2, 3, 0, 1));
    store<i32>(index + bytes(i), min(i32x4.extract_lane(where, 0), i32x4.extract_lane(where, 1)));
    store<f32>(
      least + bytes(i),
      sqrt(max<f32>(0, load<f32>(least + bytes(i)) + f32x4.extract_lane(lowest, 0))),
    );
  }
}

/** The first column of each row's largest value, without a branch. */
export function largestColumns(a: usize, rows: i32, cols: i32, out: usize): void {
  for (let i = 0; i < rows; i++, a += bytes(cols)) {
    let largest = v128.load32_splat(a),
      best = i32x4.splat(0);
    for (let j = 1; j < cols; j++) {
      const value = v128.load32_splat(a + bytes(j));
      best = v128.bitselect(i32x4.splat(j), best, f32x4.gt(value, largest));
      largest = f32x4.pmax(largest, value);
    }
    v128.store32_lane(out + bytes(i), best, 0);
  }
}

/** Sums the squares in each run of `width` columns. */
export function groupSquares(a: usize, rows: i32, stride: i32, groups: i32, width: i32, out: usize): void {
  for (let i = 0; i < rows; i++) {
    for (let g = 0; g < groups; g++, out += 4) {
      const run = a + bytes(i * stride + g * width);
      store<f32>(out, dot(run, run, width));
    }
  }
}

/**
 * Turns dot products into inverse distances, or 0 for pairs within `touch`. Gives each row's sum, its count
 * of touching pairs and its summed distance. Spare columns must have infinite squares.
 */
export function inverseDistances(
  dots: usize,
  rows: i32,
  stride: i32,
  rowSquares: usize,
  squares: usize,
  touch: f32,
  sums: usize,
  touching: usize,
  lengths: usize,
): void {
  const limit = f32x4.splat(touch * touch);
  for (let i = 0; i < rows; i++, dots += bytes(stride)) {
    const own = v128.load32_splat(rowSquares + bytes(i));
    let sum = f32x4.splat(0);
    let length = sum;
    let count = 0;
    for (let j = 0; j < stride; j += 4) {
      const product = v128.load(dots + bytes(j));
      const square = f32x4.sub(f32x4.add(own, v128.load(squares + bytes(j))), f32x4.add(product, product));
      const apart = f32x4.gt(square, limit);
      const distance = f32x4.sqrt(square);
      const inverse = v128.and(f32x4.div(f32x4.splat(1), distance), apart);
      length = f32x4.add(
        length,
        v128.and(distance, v128.and(apart, f32x4.lt(square, f32x4.splat(Infinity)))),
      );
      v128.store(dots + bytes(j), inverse);
      sum = f32x4.add(sum, inverse);
      count += 4 - popcnt(i32x4.bitmask(apart));
    }
    store<f32>(sums + bytes(i), total(sum));
    store<f32>(lengths + bytes(i), total(length));
    store<f32>(touching + bytes(i), <f32>count);
  }
}

/** Turns codes into |y| or max(y, 0), raised to a power, each row summing to 1. */
export function linkWeights(a: usize, rows: i32, stride: i32, positive: bool, power: f32): void {
  const zero = f32x4.splat(0);
  const whole = <f32>(<i32>power) === power;
  for (let i = 0; i < rows; i++, a += bytes(stride)) {
    const end = a + bytes(stride);
    let tops = zero;
    for (let at = a; at < end; at += 16) {
      const weight = positive ? f32x4.pmax(zero, v128.load(at)) : f32x4.abs(v128.load(at));
      v128.store(at, weight);
      tops = f32x4.pmax(tops, weight);
    }
    const top = max(
      max(f32x4.extract_lane(tops, 0), f32x4.extract_lane(tops, 1)),
      max(f32x4.extract_lane(tops, 2), f32x4.extract_lane(tops, 3)),
    );
    if (top < 1e-20) continue;
    scale(a, stride, 1 / top);
    for (let at = a; !whole && at < end; at += 4)
      if (load<f32>(at) > 0) store<f32>(at, Mathf.pow(load<f32>(at), power));
    let sum = zero;
    for (let at = a; at < end; at += 16) {
      const base = v128.load(at);
      let weight = base;
      for (let p = 1; whole && p < <i32>power; p++) weight = f32x4.mul(weight, base);
      // Negligible weights would breed subnormal numbers, which some processors handle very slowly.
      weight = v128.and(weight, f32x4.gt(weight, f32x4.splat(1e-10)));
      v128.store(at, weight);
      sum = f32x4.add(sum, weight);
    }
    scale(a, stride, 1 / total(sum));
  }
}
