/**
 * a·b + c in two roundings. Relaxed SIMD's fused form is not used: engines without it would round differently,
 * and a link would no longer give the same run everywhere.
 */
export function madd(a: v128, b: v128, c: v128): v128 {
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

export function dot(a: usize, b: usize, length: i32): f32 {
  let even = f32x4.splat(0);
  let odd = even;
  let j = 0;
  for (; j + 8 <= length; j += 8) {
    even = madd(v128.load(a + bytes(j)), v128.load(b + bytes(j)), even);
    odd = madd(v128.load(a + bytes(j), 16), v128.load(b + bytes(j), 16), odd);
  }
  let sum = total(f32x4.add(even, odd));
  for (; j < length; j++) sum += load<f32>(a + bytes(j)) * load<f32>(b + bytes(j));
  return sum;
}
