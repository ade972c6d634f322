import { bytes, madd } from "./simd";

const ADD = 1;
const LOWER = 2;

/** Copies a k × m matrix, whose entry (i, j) is at i·kStep + j·mStep, into panels of 8 columns. */
export function pack(source: usize, k: i32, m: i32, kStep: i32, mStep: i32, target: usize): void {
  for (let j = 0; j < m; j += 8) {
    const width = min(8, m - j);
    for (let i = 0; i < k; i++, target += 32) {
      const from = source + bytes(i * kStep + j * mStep);
      if (mStep === 1 && width === 8) {
        v128.store(target, v128.load(from));
        v128.store(target, v128.load(from, 16), 16);
      } else {
        for (let c = 0; c < 8; c++)
          store<f32>(target + bytes(c), c < width ? load<f32>(from + bytes(c * mStep)) : 0);
      }
    }
  }
}

/**
 * C = A·B for a packed B. `mode` may hold ADD, for C += A·B, and LOWER, to skip tiles above the diagonal.
 * A's entry (i, j) is at i·rowStep + j·kStep. Rows go four at a time, so A
 * and C need room for three more. Each entry is summed in the order of k, so a row's result never depends on the
 * rows around it.
 */
export function product(
  a: usize,
  n: i32,
  k: i32,
  rowStep: i32,
  kStep: i32,
  b: usize,
  c: usize,
  stride: i32,
  mode: i32,
): void {
  const add = (mode & ADD) !== 0;
  for (let band = 0; band < n; band += 64) {
    const end = min(n, band + 64);
    for (let j = 0; j < stride; j += 8) {
      const panel = b + bytes(j * k);
      for (let i = mode & LOWER ? max(band, j) : band; i < end; i += 4) {
        tile(
          a + bytes(i * rowStep),
          bytes(rowStep),
          bytes(kStep),
          panel,
          panel + bytes(8 * k),
          c + bytes(i * stride + j),
          bytes(stride),
          add,
        );
      }
    }
  }
}

/** A 4 × 8 block of C, held in eight registers. */
function tile(
  a: usize,
  row: usize,
  step: usize,
  b: usize,
  end: usize,
  c: usize,
  stride: usize,
  add: bool,
): void {
  const zero = f32x4.splat(0);
  let c00 = zero,
    c01 = zero,
    c10 = zero,
    c11 = zero,
    c20 = zero,
    c21 = zero,
    c30 = zero,
    c31 = zero;
  if (add) {
    c00 = v128.load(c);
    c01 = v128.load(c, 16);
    c10 = v128.load(c + stride);
    c11 = v128.load(c + stride, 16);
    c20 = v128.load(c + 2 * stride);
    c21 = v128.load(c + 2 * stride, 16);
    c30 = v128.load(c + 3 * stride);
    c31 = v128.load(c + 3 * stride, 16);
  }
  const row2 = 2 * row;
  const row3 = 3 * row;
  for (; b < end; b += 32, a += step) {
    const b0 = v128.load(b);
    const b1 = v128.load(b, 16);
    let x = v128.load32_splat(a);
    c00 = madd(x, b0, c00);
    c01 = madd(x, b1, c01);
    x = v128.load32_splat(a + row);
    c10 = madd(x, b0, c10);
    c11 = madd(x, b1, c11);
    x = v128.load32_splat(a + row2);
    c20 = madd(x, b0, c20);
    c21 = madd(x, b1, c21);
    x = v128.load32_splat(a + row3);
    c30 = madd(x, b0, c30);
    c31 = madd(x, b1, c31);
  }
  v128.store(c, c00);
  v128.store(c, c01, 16);
  v128.store(c + stride, c10);
  v128.store(c + stride, c11, 16);
  v128.store(c + 2 * stride, c20);
  v128.store(c + 2 * stride, c21, 16);
  v128.store(c + 3 * stride, c30);
  v128.store(c + 3 * stride, c31, 16);
}

/** Copies rows to another stride, filling a wider one with zeros. */
export function repitch(source: usize, from: i32, target: usize, to: i32, rows: i32, cols: i32): void {
  for (let i = 0; i < rows; i++, source += bytes(from), target += bytes(to)) {
    let j = 0;
    for (; j + 4 <= cols; j += 4) v128.store(target + bytes(j), v128.load(source + bytes(j)));
    for (; j < to; j++) store<f32>(target + bytes(j), j < cols ? load<f32>(source + bytes(j)) : 0);
  }
}
