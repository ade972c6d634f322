import { bytes, madd } from "./simd";

/**
 * Merges each row of dot products, less the columns' `offsets`, into that row's list of the `count` largest, which is
 * kept largest first. The columns are numbered from `first`, and spare ones must have infinite offsets.
 */
export function keepLargest(
  dots: usize,
  rows: i32,
  stride: i32,
  offsets: usize,
  absolute: bool,
  first: i32,
  count: i32,
  index: usize,
  scores: usize,
): void {
  const signs = i32x4.splat(absolute ? 0x7fffffff : -1);
  const last = bytes(count - 1);
  for (let i = 0; i < rows; i++, dots += bytes(stride), index += bytes(count), scores += bytes(count)) {
    let least = v128.load32_splat(scores + last);
    for (let j = 0; j < stride; j += 4) {
      const at = bytes(j);
      const four = f32x4.sub(v128.and(v128.load(dots + at), signs), v128.load(offsets + at));
      let better = i32x4.bitmask(f32x4.gt(four, least));
      if (better === 0) continue;
      v128.store(dots + at, four);
      for (; better !== 0; better &= better - 1) {
        const column = j + ctz(better);
        const score = load<f32>(dots + bytes(column));
        if (score <= load<f32>(scores + last)) continue;
        let place = last;
        for (; place > 0 && score > load<f32>(scores + place - 4); place -= 4) {
          store<f32>(scores + place, load<f32>(scores + place - 4));
          store<i32>(index + place, load<i32>(index + place - 4));
        }
        store<f32>(scores + place, score);
        store<i32>(index + place, first + column);
      }
      least = v128.load32_splat(scores + last);
    }
  }
}

/** Y = a·SX + b·X + c·Y, for a sparse S in compressed rows and padded X and Y. */
export function sparseStep(
  starts: usize,
  columns: usize,
  values: usize,
  n: i32,
  x: usize,
  y: usize,
  stride: i32,
  a: f32,
  b: f32,
  c: f32,
): void {
  const width = bytes(stride);
  const as = f32x4.splat(a),
    bs = f32x4.splat(b),
    cs = f32x4.splat(c);
  for (let i = 0, own = x; i < n; i++, own += width, y += width) {
    const from = bytes(load<i32>(starts + bytes(i)));
    const to = bytes(load<i32>(starts + bytes(i), 4));
    for (let j: usize = 0; j < width; j += 32) {
      let left = f32x4.splat(0),
        right = left;
      for (let entry = from; entry < to; entry += 4) {
        const weight = v128.load32_splat(values + entry);
        const at = x + j + width * <usize>load<u32>(columns + entry);
        left = madd(weight, v128.load(at), left);
        right = madd(weight, v128.load(at, 16), right);
      }
      left = madd(as, left, madd(bs, v128.load(own + j), f32x4.mul(cs, v128.load(y + j))));
      right = madd(as, right, madd(bs, v128.load(own + j, 16), f32x4.mul(cs, v128.load(y + j, 16))));
      v128.store(y + j, left);
      v128.store(y + j, right, 16);
    }
  }
}
