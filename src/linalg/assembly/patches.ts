import { pack } from "./pack";
import { product } from "./product";
import { bytes, madd, total } from "./simd";

/** Every 4 × 4 patch of a picture as a row of 16, less its mean and divided by √(variance + floor). */
export function cutPatches(picture: usize, height: i32, width: i32, floor: f32, out: usize): void {
  const line = bytes(width);
  for (let y = 0; y + 4 <= height; y++) {
    for (let x = 0; x + 4 <= width; x++, out += 64) {
      const at = picture + bytes(y * width + x);
      let a = v128.load(at),
        b = v128.load(at + line),
        c = v128.load(at + 2 * line),
        d = v128.load(at + 3 * line);
      const mean = f32x4.splat(total(f32x4.add(f32x4.add(a, b), f32x4.add(c, d))) / 16);
      a = f32x4.sub(a, mean);
      b = f32x4.sub(b, mean);
      c = f32x4.sub(c, mean);
      d = f32x4.sub(d, mean);
      const scale = f32x4.splat(
        1 / sqrt(total(madd(a, a, madd(b, b, madd(c, c, f32x4.mul(d, d))))) / 16 + floor),
      );
      v128.store(out, f32x4.mul(a, scale));
      v128.store(out, f32x4.mul(b, scale), 16);
      v128.store(out, f32x4.mul(c, scale), 32);
      v128.store(out, f32x4.mul(d, scale), 48);
    }
  }
}

/**
 * For one picture, the square roots of how far its patches' responses to the packed filters exceed `threshold`,
 * pooled by the cells × patches matrix `pooling`. `out` is cells × stride.
 */
export function patchResponses(
  picture: usize,
  height: i32,
  width: i32,
  floor: f32,
  filters: usize,
  stride: i32,
  threshold: f32,
  pooling: usize,
  cells: i32,
  out: usize,
  scratch: usize,
): void {
  const count = (height - 3) * (width - 3);
  const responses = scratch + bytes(16 * (count + 4));
  const packed = responses + bytes(stride * (count + 4));
  cutPatches(picture, height, width, floor, scratch);
  product(scratch, count, 16, 16, 1, filters, responses, stride, 0);
  const limit = f32x4.splat(threshold);
  for (let at = responses; at < packed; at += 16)
    v128.store(at, f32x4.sub(f32x4.pmax(limit, v128.load(at)), limit));
  pack(responses, count, stride, stride, 1, packed);
  product(pooling, cells, count, count, 1, packed, out, stride, 0);
  for (let at = out; at < out + bytes(cells * stride); at += 16) v128.store(at, f32x4.sqrt(v128.load(at)));
}
