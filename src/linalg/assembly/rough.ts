import { tiles } from "./product";
import { bytes, dot, madd } from "./simd";

// Products in 16-bit integers, of which one instruction multiplies eight against float32's four. Each row of A and
// column of B is scaled to a length of LENGTH, so by Cauchy–Schwarz no sum can overflow, and an entry of C is off by
// about 10⁻⁵ of the two lengths' product.

const LENGTH: f32 = 32000;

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

/** Turns a packed B into its columns' units (`stride` floats) followed by panels of integer pairs. */
export function roughen(packed: usize, k: i32, stride: i32, target: usize): void {
  const pairs = (k + 1) >> 1;
  for (let j = 0; j < stride; j += 4) {
    const from = packed + bytes((j & ~7) * k + (j & 4));
    const to = target + bytes(stride + (j & ~7) * pairs + (j & 4));
    let squares = f32x4.splat(0);
    for (let i = 0; i < k; i++) squares = madd(v128.load(from + 32 * i), v128.load(from + 32 * i), squares);
    v128.store(target + bytes(j), unitOf(squares));
    const factors = f32x4.div(f32x4.splat(1), unitOf(squares));
    for (let i = 0; i < k; i += 2) {
      const low = v128.and(whole(v128.load(from + 32 * i), factors), i32x4.splat(0xffff));
      v128.store(
        to + 16 * i,
        i + 1 < k ? v128.or(low, i32x4.shl(whole(v128.load(from + 32 * i, 32), factors), 16)) : low,
      );
    }
  }
}

/** C = A·B for a roughened B. `scratch` holds (n + 4)·(k/2 + 6) values. */
export function roughProduct(
  a: usize,
  n: i32,
  k: i32,
  rowStep: i32,
  b: usize,
  c: usize,
  stride: i32,
  scratch: usize,
): void {
  const words = ((k + 7) & ~7) >> 1;
  const rounded = scratch + bytes(n);
  for (let i = 0; i < n; i++) {
    const from = a + bytes(i * rowStep);
    const to = rounded + bytes(i * words);
    const unit = unitOf(f32x4.splat(dot(from, from, k)));
    const factors = f32x4.div(f32x4.splat(1), unit);
    store<f32>(scratch + bytes(i), f32x4.extract_lane(unit, 0));
    // What is read past the row's end meets a zero of B or nothing at all.
    for (let j = 0; j < words; j += 4) {
      const left = whole(v128.load(from + bytes(2 * j)), factors);
      v128.store(
        to + bytes(j),
        i16x8.narrow_i32x4_s(left, whole(v128.load(from + bytes(2 * j), 16), factors)),
      );
    }
  }
  tiles<i32>(rounded, n, (k + 1) >> 1, words, 1, b + bytes(stride), c, stride, 0);
  for (let i = 0; i < n; i++, c += bytes(stride)) {
    const unit = v128.load32_splat(scratch + bytes(i));
    for (let j: usize = 0; j < bytes(stride); j += 16) {
      v128.store(
        c + j,
        f32x4.mul(f32x4.convert_i32x4_s(v128.load(c + j)), f32x4.mul(unit, v128.load(b + j))),
      );
    }
  }
}
