import { transposeFour } from "./pack";
import { bytes, dot, madd } from "./simd";

// Products in 16-bit integers, of which one instruction multiplies eight against float32's four. Each row of A and
// column of B is scaled to a length of LENGTH, so by Cauchy–Schwarz no sum can overflow, and an entry of C is off by
// about 10⁻⁵ of the two lengths' product.
//
// A is held in bands of 4 rows and B in panels of 8 columns. Each starts with what one integer step stands for in its
// rows or columns, and goes on with one pair of integers for each of them, pair after pair.

const LENGTH: f32 = 32000;

function bandBytes(k: i32): usize {
  return bytes(4 + 2 * ((k + 7) & ~7));
}

function panelBytes(k: i32): usize {
  return bytes(8 + 4 * ((k + 1) & ~1));
}

/** Rounds to the nearest integers by the addition that pushes the fraction out of a float. */
function whole(values: v128, factors: v128): v128 {
  const shift = f32x4.splat(12582912);
  return i32x4.sub(madd(values, factors, shift), shift);
}

/** The scale that one integer step stands for, or 1 where there is nothing to scale. */
function unitOf(squares: v128): v128 {
  const unit = f32x4.div(f32x4.sqrt(squares), f32x4.splat(LENGTH));
  return v128.bitselect(unit, f32x4.splat(1), f32x4.gt(squares, f32x4.splat(1e-36)));
}

/** Writes eight integers every `step` bytes. What is read past a row's end meets a zero of B or nothing at all. */
function quantizeRow(from: usize, k: i32, unitAt: usize, to: usize, step: usize): void {
  const unit = unitOf(f32x4.splat(dot(from, from, k)));
  const factors = f32x4.div(f32x4.splat(1), unit);
  store<f32>(unitAt, f32x4.extract_lane(unit, 0));
  for (const end = from + bytes(k); from < end; to += step, from += 32)
    v128.store(
      to,
      i16x8.narrow_i32x4_s(whole(v128.load(from), factors), whole(v128.load(from, 16), factors)),
    );
}

/** Turns n rows into bands. */
export function quantizeRows(a: usize, n: i32, k: i32, target: usize): void {
  for (let i = 0; i < n; i += 4, target += bandBytes(k)) {
    const end = target + bandBytes(k);
    for (let r = 0; r < 4; r++)
      quantizeRow(a + bytes(min(i + r, n - 1) * k), k, target + bytes(r), target + 16 + 16 * r, 64);
    for (let at = target + 16; at < end; at += 64) transposeFour(at, 16, at, 16);
  }
}

/** Quantizes n rows each by itself: what one step stands for, then the integers. `bandRows` makes bands of them. */
export function quantizeEach(a: usize, n: i32, k: i32, target: usize): void {
  for (let i = 0; i < n; i++, a += bytes(k), target += bandBytes(k) >> 2)
    quantizeRow(a, k, target, target + 4, 16);
}

export function bandRows(rows: usize, n: i32, k: i32, target: usize): void {
  const line = bandBytes(k) >> 2;
  for (let i = 0; i < n; i += 4, rows += 4 * line, target += 4 * line) {
    for (let r: usize = 0; r < 4; r++) store<i32>(target + 4 * r, load<i32>(rows + r * line));
    for (let j: usize = 4; j < line; j += 16) transposeFour(rows + j, line, target + 4 * j, 16);
  }
}

/** Turns a packed B into quantized panels. */
export function quantizeColumns(packed: usize, k: i32, stride: i32, target: usize): void {
  for (let j = 0; j < stride; j += 8, packed += 32 * k, target += panelBytes(k)) {
    let left = f32x4.splat(0),
      right = left;
    for (let at = packed, end = packed + 32 * k; at < end; at += 32) {
      const first = v128.load(at),
        second = v128.load(at, 16);
      left = madd(first, first, left);
      right = madd(second, second, right);
    }
    quantizeHalf(packed, k, left, target);
    quantizeHalf(packed + 16, k, right, target + 16);
  }
}

function quantizeHalf(from: usize, k: i32, squares: v128, to: usize): void {
  const unit = unitOf(squares);
  const factors = f32x4.div(f32x4.splat(1), unit);
  const shift = f32x4.splat(12582912),
    low = i32x4.splat(0xffff);
  v128.store(to, unit);
  // The low 16 bits of the shifted float are the integer itself.
  for (const end = from + 32 * (k & ~1); from < end; from += 64, to += 32) {
    const even = v128.and(madd(v128.load(from), factors, shift), low);
    v128.store(to, v128.or(even, i32x4.shl(madd(v128.load(from, 32), factors, shift), 16)), 32);
  }
  if (k & 1) v128.store(to, v128.and(madd(v128.load(from), factors, shift), low), 32);
}

/** C = A·B for a quantized A and B. C needs room for three more rows. */
export function quantizedProduct(a: usize, n: i32, k: i32, b: usize, c: usize, stride: i32): void {
  // Some bands of A stay in the first cache while the panels of B stream past them.
  const rows = min(64, max(4, (8192 / max(k, 1)) & ~3));
  const band = bandBytes(k),
    panel = panelBytes(k);
  for (let first = 0; first < n; first += rows) {
    const last = min(n, first + rows);
    for (let j = 0, at = b; j < stride; j += 8, at += panel) {
      for (let i = first; i < last; i += 4)
        tile(a + band * (i >> 2), at, at + panel - 32, c + bytes(i * stride + j), bytes(stride));
    }
  }
}

function gather(a: v128, b: v128, sum: v128): v128 {
  return i32x4.add(i32x4.dot_i16x8_s(a, b), sum);
}

/** A 4 × 8 block of C, held in eight registers. */
function tile(band: usize, panel: usize, end: usize, c: usize, stride: usize): void {
  const zero = i32x4.splat(0);
  let c00 = zero,
    c01 = zero,
    c10 = zero,
    c11 = zero,
    c20 = zero,
    c21 = zero,
    c30 = zero,
    c31 = zero;
  for (let a = band, b = panel; b < end; a += 16, b += 32) {
    const b0 = v128.load(b, 32);
    const b1 = v128.load(b, 48);
    let x = v128.load32_splat(a, 16);
    c00 = gather(x, b0, c00);
    c01 = gather(x, b1, c01);
    x = v128.load32_splat(a, 20);
    c10 = gather(x, b0, c10);
    c11 = gather(x, b1, c11);
    x = v128.load32_splat(a, 24);
    c20 = gather(x, b0, c20);
    c21 = gather(x, b1, c21);
    x = v128.load32_splat(a, 28);
    c30 = gather(x, b0, c30);
    c31 = gather(x, b1, c31);
  }
  const left = v128.load(panel),
    right = v128.load(panel, 16);
  putRow(c, c00, c01, v128.load32_splat(band), left, right);
  putRow(c + stride, c10, c11, v128.load32_splat(band, 4), left, right);
  putRow(c + 2 * stride, c20, c21, v128.load32_splat(band, 8), left, right);
  putRow(c + 3 * stride, c30, c31, v128.load32_splat(band, 12), left, right);
}

function putRow(c: usize, first: v128, second: v128, unit: v128, left: v128, right: v128): void {
  v128.store(c, f32x4.mul(f32x4.convert_i32x4_s(first), f32x4.mul(unit, left)));
  v128.store(c, f32x4.mul(f32x4.convert_i32x4_s(second), f32x4.mul(unit, right)), 16);
}
