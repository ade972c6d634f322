import { bytes, madd } from "./simd";

const ADD = 1;
const LOWER = 2;

/**
 * C = A·B for a packed B. `mode` may hold ADD, for C += A·B, and LOWER, to skip tiles above the diagonal.
 * A's entry (i, j) is at i·rowStep + j·kStep. Rows go four at a time, so A and C need room for three more. Each
 * entry is summed in the order of k, so a row's result never depends on the rows around it.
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
  // A band of A stays in the first cache while the panels of B stream past it.
  const rows = kStep > 1 ? 64 : min(64, max(4, (4096 / max(k, 1)) & ~3));
  for (let band = 0; band < n; band += rows) {
    const end = min(n, band + rows);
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
          (mode & ADD) !== 0,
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
