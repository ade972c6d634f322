import { bytes, madd } from "./simd";

export function countNonZeros(a: usize, length: i32): i32 {
  let count = 0;
  let j = 0;
  for (; j + 4 <= length; j += 4) count += popcnt(mask(a + bytes(j)));
  for (; j < length; j++) count += i32(load<f32>(a + bytes(j)) !== 0);
  return count;
}

/** Lays a packed B out by rows, of which the sparse product reads few but all of each. */
export function unpack(packed: usize, k: i32, stride: i32, target: usize): void {
  for (let i = 0; i < k; i++) {
    for (let j = 0; j < stride; j += 8, target += 32) {
      const from = packed + bytes(j * k + 8 * i);
      v128.store(target, v128.load(from));
      v128.store(target, v128.load(from, 16), 16);
    }
  }
}

/**
 * C = A·B for an unpacked B, skipping A's zeros. The other terms are summed in the same order as in `product`, so the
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
  for (let i = 0; i < n; i++, a += bytes(k), c += bytes(stride)) {
    let end = scratch;
    let j = 0;
    for (; j + 16 <= k; j += 16) {
      const at = a + bytes(j);
      let found = mask(at) | (mask(at + 16) << 4) | (mask(at + 32) << 8) | (mask(at + 48) << 12);
      for (; found !== 0; found &= found - 1) end = note(end, a, j + ctz(found), stride);
    }
    for (; j < k; j++) if (load<f32>(a + bytes(j)) !== 0) end = note(end, a, j, stride);
    for (j = 0; j + 32 <= stride; j += 32) wideStrip(scratch, end, b + bytes(j), c + bytes(j));
    for (; j < stride; j += 8) narrowStrip(scratch, end, b + bytes(j), c + bytes(j));
  }
}

function mask(at: usize): i32 {
  return i32x4.bitmask(f32x4.ne(v128.load(at), f32x4.splat(0)));
}

/** Appends where B's row j lies, and A's value there. */
function note(end: usize, a: usize, j: i32, stride: i32): usize {
  store<u32>(end, <u32>bytes(j * stride));
  store<i32>(end, load<i32>(a + bytes(j)), 4);
  return end + 8;
}

function wideStrip(entry: usize, end: usize, b: usize, c: usize): void {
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
    const at = b + load<i32>(entry);
    c0 = madd(x, v128.load(at, 0), c0);
    c1 = madd(x, v128.load(at, 16), c1);
    c2 = madd(x, v128.load(at, 32), c2);
    c3 = madd(x, v128.load(at, 48), c3);
    c4 = madd(x, v128.load(at, 64), c4);
    c5 = madd(x, v128.load(at, 80), c5);
    c6 = madd(x, v128.load(at, 96), c6);
    c7 = madd(x, v128.load(at, 112), c7);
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

function narrowStrip(entry: usize, end: usize, b: usize, c: usize): void {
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
