import { repitch } from "./pack";
import { product } from "./product";
import { bytes, madd } from "./simd";

// Four neighbouring pixels, as vectors: gx and gy, which become their shares for two bins; where those bins lie;
// and then x and y.
const EDGE = 80;

/**
 * For each picture, the square roots of its pooled gradient histograms, as cells × bins × cells.
 * `down` is the cells × height pooling, and `across` the width × cellStride one, with three more rows of zeros.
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
  const pooled = scratch;
  const rows = pooled + bytes((cells + 4) * stride);
  const line = rows + bytes(height * stride);
  const edges = line + bytes(width + 8);
  for (let n = 0; n < count; n++, pictures += bytes(height * width), out += bytes(cells * cells * bins)) {
    const end = listEdges(pictures, height, width, line, edges);
    // Blank rows above and below add nothing.
    const top = end > edges ? load<i32>(edges, 68) : 0;
    const span = end > edges ? load<i32>(end - EDGE, 68) + 1 - top : 0;
    memory.fill(rows, 0, bytes(span * stride));
    for (let edge = edges; edge < end; edge += EDGE) weigh(edge, bins, bytes(span * cellStride));
    // The rows are laid out in panels of eight cells, ready for `product`.
    for (let cell = 0; cell < cells; cell += 8) {
      for (let edge = edges; edge < end; edge += EDGE) {
        const weights = across + bytes(load<i32>(edge, 64) * cellStride + cell);
        const row = rows + bytes(cell * span + 8 * (load<i32>(edge, 68) - top));
        vote(edge, weights, row);
        vote(edge + 4, weights + bytes(cellStride), row);
        vote(edge + 8, weights + bytes(2 * cellStride), row);
        vote(edge + 12, weights + bytes(3 * cellStride), row);
      }
    }
    product(down + bytes(top), cells, span, height, 1, rows, pooled, stride, 0);
    for (let j = pooled; j < pooled + bytes(cells * stride); j += 16) v128.store(j, f32x4.sqrt(v128.load(j)));
    repitch(pooled, cellStride, out, cells, cells * bins, cells);
  }
}

/** Lists the runs of four pixels that have any gradient, without a branch. Returns the list's end. */
function listEdges(picture: usize, height: i32, width: i32, line: usize, edge: usize): usize {
  for (let y = 0; y < height; y++) {
    const here = picture + bytes(y * width);
    const above = y > 0 ? here - bytes(width) : here;
    const below = y < height - 1 ? here + bytes(width) : here;
    for (let x = 0; x < width; x += 4) v128.store(line + bytes(x), v128.load(here + bytes(x)), 4);
    store<f32>(line, load<f32>(here));
    store<f32>(line + bytes(width), load<f32>(here + bytes(width - 1)), 4);
    for (let x = 0; x < width; x += 4) {
      const inside = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(width - x));
      const gx = v128.and(f32x4.sub(v128.load(line + bytes(x), 8), v128.load(line + bytes(x))), inside);
      const gy = v128.and(f32x4.sub(v128.load(below + bytes(x)), v128.load(above + bytes(x))), inside);
      v128.store(edge, gx);
      v128.store(edge, gy, 16);
      store<i32>(edge, x, 64);
      store<i32>(edge, y, 68);
      edge += EDGE * i32(v128.any_true(v128.or(gx, gy)));
    }
  }
  return edge;
}

/** Shares each pixel's strength between its two nearest bins, whose sums lie `binStep` bytes apart. */
function weigh(edge: usize, bins: i32, binStep: usize): void {
  const gx = v128.load(edge);
  const gy = v128.load(edge, 16);
  const strength = f32x4.sqrt(madd(gx, gx, f32x4.mul(gy, gy)));
  const place = v128.and(
    f32x4.mul(direction(gx, gy), f32x4.splat(<f32>bins)),
    f32x4.gt(strength, f32x4.splat(0)),
  );
  const whole = f32x4.floor(place);
  const upperShare = f32x4.mul(f32x4.sub(place, whole), strength);
  const lower = wrapped(i32x4.trunc_sat_f32x4_s(whole), bins);
  const upper = wrapped(i32x4.add(lower, i32x4.splat(1)), bins);
  v128.store(edge, f32x4.sub(strength, upperShare));
  v128.store(edge, upperShare, 16);
  v128.store(edge, i32x4.mul(lower, i32x4.splat(<i32>binStep)), 32);
  v128.store(edge, i32x4.mul(upper, i32x4.splat(<i32>binStep)), 48);
}

function wrapped(bin: v128, bins: i32): v128 {
  return v128.and(bin, i32x4.lt_u(bin, i32x4.splat(bins)));
}

function vote(pixel: usize, weights: usize, row: usize): void {
  const left = v128.load(weights);
  const right = v128.load(weights, 16);
  addTo(row + load<i32>(pixel, 32), v128.load32_splat(pixel), left, right);
  addTo(row + load<i32>(pixel, 48), v128.load32_splat(pixel, 16), left, right);
}

function addTo(sums: usize, share: v128, left: v128, right: v128): void {
  v128.store(sums, madd(share, left, v128.load(sums)));
  v128.store(sums, madd(share, right, v128.load(sums, 16)), 16);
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
