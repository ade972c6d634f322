import { bytes } from "./simd";

/**
 * For k-means++. `dots` holds the points' products with some candidates, whose squared lengths are the doubles at
 * `own`. Writes each point's squared distance to its nearest centre, were that candidate to join the centres, to
 * `trials`, and adds those to the doubles at `totals`. Candidates go in pairs, so an odd `count` takes one more.
 */
export function trialGaps(
  dots: usize,
  rows: i32,
  stride: i32,
  count: i32,
  squares: usize,
  gaps: usize,
  own: usize,
  trials: usize,
  trialStep: i32,
  totals: usize,
): void {
  const zero = f64x2.splat(0);
  for (let c = 0; c < count; c += 2, trials += bytes(2 * trialStep)) {
    const candidates = v128.load(own + 8 * c);
    let total = v128.load(totals + 8 * c);
    for (let i: usize = 0, at = dots + bytes(c); i < bytes(rows); i += 4, at += bytes(stride)) {
      const product = f64x2.promote_low_f32x4(v128.load64_zero(at));
      const both = f64x2.add(f64x2.splat(load<f32>(squares + i)), candidates);
      const gap = f64x2.pmax(zero, f64x2.sub(both, f64x2.add(product, product)));
      const nearer = f32x4.pmin(f32x4.demote_f64x2_zero(gap), v128.load32_splat(gaps + i));
      v128.store32_lane(trials + i, nearer, 0);
      v128.store32_lane(trials + bytes(trialStep) + i, nearer, 1);
      total = f64x2.add(total, f64x2.promote_low_f32x4(nearer));
    }
    v128.store(totals + 8 * c, total);
  }
}
