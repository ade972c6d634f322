import { bytes, madd } from "./simd";

export function countNonZeros(a: usize, length: i32): i32 {
  let count = 0;
  let j = 0;
  for (; j + 4 <= length; j += 4) count += popcnt(mask(a + bytes(j)));
  for (; j < length; j++) count += i32(load<f32>(a + bytes(j)) !== 0);
  return count;
}

/** Joins a packed B's panels by threes into strips of 24 columns: the most whose sums and loads fit in the registers. */
export function widen(packed: usize, k: i32, stride: i32, target: usize): void {
  let j = 0;
  for (; j + 24 <= stride; j += 24) {
    for (let i = 0; i < k; i++) {
      for (let panel = j; panel < j + 24; panel += 8, target += 32) {
        const from = packed + bytes(panel * k + 8 * i);
        v128.store(target, v128.load(from));
        v128.store(target, v128.load(from, 16), 16);
      }
    }
  }
  memory.copy(target, packed + bytes(j * k), bytes((stride - j) * k));
}

/**
 * C = A·B for a widened B, skipping A's zeros. The other terms are summed in the same order as in `product`, so the
 * result is the same to the last bit. `scratch` holds n·(2k + 1) + 80 values.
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
  const starts = scratch + 256;
  const list = starts + bytes(n + 4);
  listNonZeros(a, n, k, scratch, starts, list);
  // A strip of B stays in the first cache while all the rows pass it.
  for (let j = 0, wide = true; j < stride; j += wide ? 24 : 8) {
    wide = j + 24 <= stride;
    for (let i = 0; i < n; i++) {
      const from = load<u32>(starts + bytes(i)),
        to = load<u32>(starts + bytes(i), 4);
      if (wide) wideStrip(from, to, b + bytes(j * k), c + bytes(i * stride + j));
      else narrowStrip(from, to, b + bytes(j * k), c + bytes(i * stride + j));
    }
  }
}

/**
 * Lists each row's non-zeros as pairs of 32·column and value, without a branch. `starts` gets n + 1 addresses,
 * and `table` is room for 64 values.
 */
export function listNonZeros(a: usize, n: i32, k: i32, table: usize, starts: usize, end: usize): void {
  // For each mask of four values, the shuffle that brings its non-zeros to the front.
  for (let bits = 0; bits < 16; bits++) {
    for (let left = bits, at = table + 16 * bits; left !== 0; left &= left - 1, at += 4)
      store<i32>(at, 0x03020100 + 0x04040404 * ctz(left));
  }
  for (let i = 0; i < n; i++, a += bytes(k)) {
    store<u32>(starts + bytes(i), <u32>end);
    let places = i32x4(0, 32, 64, 96);
    for (let at = a, last = a + bytes(k & ~3); at < last; at += 16) {
      const bits = mask(at);
      const shuffle = v128.load(table + 16 * bits);
      const columns = v128.swizzle(places, shuffle),
        values = v128.swizzle(v128.load(at), shuffle);
      v128.store(end, v128.shuffle<i32>(columns, values, 0, 4, 1, 5));
      v128.store(end, v128.shuffle<i32>(columns, values, 2, 6, 3, 7), 16);
      places = i32x4.add(places, i32x4.splat(128));
      end += 8 * popcnt(bits);
    }
    for (let j = k & ~3; j < k; j++) {
      const value = load<f32>(a + bytes(j));
      store<i32>(end, 32 * j);
      store<f32>(end, value, 4);
      if (value !== 0) end += 8;
    }
  }
  store<u32>(starts + bytes(n), <u32>end);
}

function mask(at: usize): i32 {
  return i32x4.bitmask(f32x4.ne(v128.load(at), f32x4.splat(0)));
}

function wideStrip(entry: usize, end: usize, b: usize, c: usize): void {
  const zero = f32x4.splat(0);
  let c0 = zero,
    c1 = zero,
    c2 = zero,
    c3 = zero,
    c4 = zero,
    c5 = zero;
  for (; entry < end; entry += 8) {
    const x = v128.load32_splat(entry, 4);
    const at = b + 3 * load<u32>(entry);
    c0 = madd(x, v128.load(at, 0), c0);
    c1 = madd(x, v128.load(at, 16), c1);
    c2 = madd(x, v128.load(at, 32), c2);
    c3 = madd(x, v128.load(at, 48), c3);
    c4 = madd(x, v128.load(at, 64), c4);
    c5 = madd(x, v128.load(at, 80), c5);
  }
  v128.store(c, c0);
  v128.store(c, c1, 16);
  v128.store(c, c2, 32);
  v128.store(c, c3, 48);
  v128.store(c, c4, 64);
  v128.store(c, c5, 80);
}

function narrowStrip(entry: usize, end: usize, b: usize, c: usize): void {
  let left = f32x4.splat(0),
    right = left;
  for (; entry < end; entry += 8) {
    const x = v128.load32_splat(entry, 4);
    const at = b + load<u32>(entry);
    left = madd(x, v128.load(at), left);
    right = madd(x, v128.load(at, 16), right);
  }
  v128.store(c, left);
  v128.store(c, right, 16);
}
