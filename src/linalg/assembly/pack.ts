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
        transposeFour(from, bytes(mStep), target);
        transposeFour(from + bytes(4 * mStep), bytes(mStep), target + 16);
        i += 3;
        target += 96;
      } else {
        for (let c = 0; c < 8; c++)
          store<f32>(target + bytes(c), c < width ? load<f32>(from + bytes(c * mStep)) : 0);
      }
    }
  }
}

function transposeFour(from: usize, line: usize, target: usize): void {
  const a = v128.load(from),
    b = v128.load(from + line),
    c = v128.load(from + 2 * line),
    d = v128.load(from + 3 * line);
  const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5),
    abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5),
    cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(target, v128.shuffle<f64>(abLow, cdLow, 0, 2));
  v128.store(target, v128.shuffle<f64>(abLow, cdLow, 1, 3), 32);
  v128.store(target, v128.shuffle<f64>(abHigh, cdHigh, 0, 2), 64);
  v128.store(target, v128.shuffle<f64>(abHigh, cdHigh, 1, 3), 96);
}

/** Copies rows to another stride, filling a wider one with zeros. */
export function repitch(source: usize, from: i32, target: usize, to: i32, rows: i32, cols: i32): void {
  for (let i = 0; i < rows; i++, source += bytes(from), target += bytes(to)) {
    let j = 0;
    for (; j + 4 <= cols; j += 4) v128.store(target + bytes(j), v128.load(source + bytes(j)));
    for (; j < to; j++) store<f32>(target + bytes(j), j < cols ? load<f32>(source + bytes(j)) : 0);
  }
}
