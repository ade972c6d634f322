import { bytes, madd } from "./simd";

export function countNonZeros(a: usize, length: i32): i32 {
  let count = 0;
  let j = 0;
  for (; j + 4 <= length; j += 4)
    count += popcnt(i32x4.bitmask(f32x4.ne(v128.load(a + bytes(j)), f32x4.splat(0))));
  for (; j < length; j++) count += i32(load<f32>(a + bytes(j)) !== 0);
  return count;
}

/**
 * C = A·B for a packed B, skipping A's zeros. The other terms are summed in the same order as in `product`, so the
 * result is the same to the last bit. `scratch` holds 2k + 2 values.
 */
export function sparseProduct(
  a: usize,
  n: i32,
  k: i32,
  b: usize,
  c: usize,
  stride: i32,
  scratch: usize,
): void {
  const panel = bytes(8 * k);
  for (let i = 0; i < n; i++, a += bytes(k), c += bytes(stride)) {
    let end = scratch;
    for (let j = 0; j < k; j++) {
      const bits = load<i32>(a + bytes(j));
      store<i32>(end, j << 5);
      store<i32>(end, bits, 4);
      end += i32(bits !== 0) << 3;
    }
    let j = 0;
    for (; j + 32 <= stride; j += 32) fourPanels(scratch, end, b + bytes(j * k), panel, c + bytes(j));
    for (; j < stride; j += 8) onePanel(scratch, end, b + bytes(j * k), c + bytes(j));
  }
}

function fourPanels(entry: usize, end: usize, b: usize, panel: usize, c: usize): void {
  const zero = f32x4.splat(0);
  let c0 = zero,
    c1 = zero,
    c2 = zero,
    c3 = zero,
    c4 = zero,
    c5 = zero,
    c6 = zero,
    c7 = zero;
  for (; entry < end; entry += 8) {
    const x = v128.load32_splat(entry, 4);
    let at = b + load<i32>(entry);
    c0 = madd(x, v128.load(at), c0);
    c1 = madd(x, v128.load(at, 16), c1);
    at += panel;
    c2 = madd(x, v128.load(at), c2);
    c3 = madd(x, v128.load(at, 16), c3);
    at += panel;
    c4 = madd(x, v128.load(at), c4);
    c5 = madd(x, v128.load(at, 16), c5);
    at += panel;
    c6 = madd(x, v128.load(at), c6);
    c7 = madd(x, v128.load(at, 16), c7);
  }
  v128.store(c, c0);
  v128.store(c, c1, 16);
  v128.store(c, c2, 32);
  v128.store(c, c3, 48);
  v128.store(c, c4, 64);
  v128.store(c, c5, 80);
  v128.store(c, c6, 96);
  v128.store(c, c7, 112);
}

function onePanel(entry: usize, end: usize, b: usize, c: usize): void {
  let left = f32x4.splat(0),
    right = left;
  for (; entry < end; entry += 8) {
    const x = v128.load32_splat(entry, 4);
    const at = b + load<i32>(entry);
    left = madd(x, v128.load(at), left);
    right = madd(x, v128.load(at, 16), right);
  }
  v128.store(c, left);
  v128.store(c, right, 16);
}
