import { repitch } from "./pack";
import { product } from "./product";
import { bytes, madd } from "./simd";

/**
 * For each picture, the square roots of its pooled gradient histograms, as cells × bins × cells.
 * `down` is the cells × height pooling, and `across` the width × cellStride one.
 */
export function gradientHistograms(
  pictures: usize,
  count: i32,
  height: i32,
  width: i32,
  cells: i32,
  bins: i32,
  down: usize,
  across: usize,
  out: usize,
  scratch: usize,
): void {
  const cellStride = (cells + 7) & ~7;
  const stride = bins * cellStride;
  const line = scratch;
  const lanes = line + bytes(width + 8);
  const pooled = lanes + 48;
  const rows = pooled + bytes((cells + 4) * stride);
  for (let n = 0; n < count; n++, pictures += bytes(height * width), out += bytes(cells * cells * bins)) {
    memory.fill(rows, 0, bytes(height * stride));
    for (let y = 0; y < height; y++) {
      const here = pictures + bytes(y * width);
      const above = y > 0 ? here - bytes(width) : here;
      const below = y < height - 1 ? here + bytes(width) : here;
      for (let x = 0; x < width; x += 4) v128.store(line + bytes(x), v128.load(here + bytes(x)), 4);
      store<f32>(line, load<f32>(here));
      store<f32>(line + bytes(width), load<f32>(here + bytes(width - 1)), 4);
      for (let x = 0; x < width; x += 4) {
        const gx = f32x4.sub(v128.load(line + bytes(x), 8), v128.load(line + bytes(x)));
        const gy = f32x4.sub(v128.load(below + bytes(x)), v128.load(above + bytes(x)));
        const square = madd(gx, gx, f32x4.mul(gy, gy));
        let edges = i32x4.bitmask(f32x4.gt(square, f32x4.splat(0))) & ((1 << min(4, width - x)) - 1);
        if (edges === 0) continue;
        const strength = f32x4.sqrt(square);
        const place = f32x4.mul(direction(gx, gy), f32x4.splat(<f32>bins));
        const lower = f32x4.floor(place);
        const upperShare = f32x4.mul(f32x4.sub(place, lower), strength);
        v128.store(lanes, i32x4.trunc_sat_f32x4_s(lower));
        v128.store(lanes, f32x4.sub(strength, upperShare), 16);
        v128.store(lanes, upperShare, 32);
        for (; edges !== 0; edges &= edges - 1) {
          const lane = ctz(edges);
          vote(
            lanes + bytes(lane),
            bins,
            across + bytes((x + lane) * cellStride),
            cellStride,
            rows + bytes(y * 8),
            bytes(height * 8),
          );
        }
      }
    }
    product(down, cells, height, height, 1, rows, pooled, stride, 0);
    for (let j = pooled; j < pooled + bytes(cells * stride); j += 16) v128.store(j, f32x4.sqrt(v128.load(j)));
    repitch(pooled, cellStride, out, cells, cells * bins, cells);
  }
}

/** Shares one pixel between its two nearest bins. The rows are laid out in panels, ready for `product`. */
function vote(pixel: usize, bins: i32, weights: usize, cellStride: i32, row: usize, panel: usize): void {
  let bin = load<i32>(pixel);
  if (<u32>bin >= <u32>bins) bin = 0;
  const panels = cellStride >> 3;
  let lower = row + panel * (bin * panels);
  let upper = bin === bins - 1 ? row : lower + panel * panels;
  const lowerShare = v128.load32_splat(pixel, 16);
  const upperShare = v128.load32_splat(pixel, 32);
  for (let p = 0; p < panels; p++, weights += 32, lower += panel, upper += panel) {
    const left = v128.load(weights);
    const right = v128.load(weights, 16);
    v128.store(lower, madd(lowerShare, left, v128.load(lower)));
    v128.store(lower, madd(lowerShare, right, v128.load(lower, 16)), 16);
    v128.store(upper, madd(upperShare, left, v128.load(upper)));
    v128.store(upper, madd(upperShare, right, v128.load(upper, 16)), 16);
  }
}

/** The angle of (x, y) in turns, 0 to 1, by Hastings' arctangent polynomial (Abramowitz and Stegun 4.4.47). */
function direction(x: v128, y: v128): v128 {
  const zero = f32x4.splat(0);
  const ax = f32x4.abs(x);
  const ay = f32x4.abs(y);
  const t = f32x4.div(f32x4.pmin(ax, ay), f32x4.pmax(ax, ay));
  const tt = f32x4.mul(t, t);
  let sum = madd(tt, f32x4.splat(0.0208351), f32x4.splat(-0.085133));
  sum = madd(tt, sum, f32x4.splat(0.180141));
  sum = madd(tt, sum, f32x4.splat(-0.3302995));
  sum = madd(tt, sum, f32x4.splat(0.999866));
  let angle = f32x4.mul(f32x4.mul(t, sum), f32x4.splat(0.5 / Mathf.PI));
  angle = v128.bitselect(f32x4.sub(f32x4.splat(0.25), angle), angle, f32x4.gt(ay, ax));
  angle = v128.bitselect(f32x4.sub(f32x4.splat(0.5), angle), angle, f32x4.lt(x, zero));
  return v128.bitselect(f32x4.sub(f32x4.splat(1), angle), angle, f32x4.lt(y, zero));
}
