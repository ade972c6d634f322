/** a·b + c, in one rounding in the build for engines with relaxed SIMD. */
export function madd(a: v128, b: v128, c: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return f32x4.relaxed_madd(a, b, c);
  return f32x4.add(f32x4.mul(a, b), c);
}

export function total(v: v128): f32 {
  return (
    f32x4.extract_lane(v, 0) +
    f32x4.extract_lane(v, 1) +
    (f32x4.extract_lane(v, 2) + f32x4.extract_lane(v, 3))
  );
}

export function bytes(floats: i32): usize {
  return (<usize>floats) << 2;
}

/** Whether a·b + c comes out as `expected`, which tells a true fused multiply-add from an emulated one. */
export function fuses(a: f32, b: f32, c: f32, expected: f32): bool {
  return f32x4.extract_lane(madd(f32x4.splat(a), f32x4.splat(b), f32x4.splat(c)), 0) === expected;
}
