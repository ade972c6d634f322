import { bytes } from "./simd";

/** Copies a k × m matrix, whose entry (i, j) is at i·kStep + j·mStep, into panels of 8 columns. */
export function pack(source: usize, k: i32, m: i32, kStep: i32, mStep: i32, target: usize): void {
  for (let j = 0; j < m; j += 8) {
    const width = min(8, m - j);
    for (let i = 0; i < k; i++, target += 32) {
      const from = source + bytes(i * kStep + j * mStep);
      if (width === 8 && mStep === 1) {
        v128.store(target, v128.load(from));
        v128.store(target, v128.load(from, 16), 16);
      } else if (width === 8 && kStep === 1 && i + 4 <= k) {
        transposeFour(from, bytes(mStep), target, 32);
        transposeFour(from + bytes(4 * mStep), bytes(mStep), target + 16, 32);
        i += 3;
        target += 96;
      } else {
        for (let c = 0; c < 8; c++)
          store<f32>(target + bytes(c), c < width ? load<f32>(from + bytes(c * mStep)) : 0);
      }
    }
  }
}

/** Transposes a 4 × 4 block, which may be in place. */
export function transposeFour(from: usize, line: usize, target: usize, targetLine: usize): void {
  const a = v128.load(from),
    b = v128.load(from + line),
    c = v128.load(from + 2 * line),
    d = v128.load(from + 3 * line);
  const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5),
    abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5),
    cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(target, v128.shuffle<f64>(abLow, cdLow, 0, 2));
  v128.store(target + targetLine, v128.shuffle<f64>(abLow, cdLow, 1, 3));
  v128.store(target + 2 * targetLine, v128.shuffle<f64>(abHigh, cdHigh, 0, 2));
  v128.store(target + 3 * targetLine, v128.shuffle<f64>(abHigh, cdHigh, 1, 3));
}

export function transpose(source: usize, rows: i32, cols: i32, target: usize): void {
  for (let band = 0; band < rows; band += 16) {
    const end = min(rows, band + 16);
    for (let j = 0; j < cols; j += 4) {
      let i = band;
      for (; j + 4 <= cols && i + 4 <= end; i += 4)
        transposeFour(source + bytes(i * cols + j), bytes(cols), target + bytes(j * rows + i), bytes(rows));
      for (; i < end; i++) {
        for (let c = j; c < min(cols, j + 4); c++)
          store<f32>(target + bytes(c * rows + i), load<f32>(source + bytes(i * cols + c)));
      }
    }
  }
}

/** Copies rows to another stride, filling a wider one with zeros. It may write three values past the last row. */
export function repitch(source: usize, from: i32, target: usize, to: i32, rows: i32, cols: i32): void {
  for (let i = 0; i < rows; i++, source += bytes(from), target += bytes(to)) {
    for (let j = 0; j < cols; j += 4) v128.store(target + bytes(j), v128.load(source + bytes(j)));
    for (let j = cols; j < to; j += 4) v128.store(target + bytes(j), f32x4.splat(0));
  }
}

/** Copies the 4 × 4 blocks below the diagonal to their places above it. The matrix needs room for three more rows. */
export function mirrorLower(a: usize, n: i32, stride: i32): void {
  for (let i = 0; i < n; i += 4) {
    for (let j = 0; j < i; j += 4)
      transposeFour(a + bytes(i * stride + j), bytes(stride), a + bytes(j * stride + i), bytes(stride));
  }
}
