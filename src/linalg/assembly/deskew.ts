import { bytes, madd, total } from "./simd";

/** Shifts each row of each picture sideways so that its ink stands upright and centred. `line` holds 3·width + 8 zeros. */
export function deskew(pictures: usize, count: i32, height: i32, width: i32, line: usize): void {
  const zero = f32x4.splat(0);
  const middle = line + bytes(width);
  for (let n = 0; n < count; n++, pictures += bytes(height * width)) {
    let ink: f64 = 0,
      sumX: f64 = 0,
      sumY: f64 = 0,
      sumXY: f64 = 0,
      sumYY: f64 = 0;
    for (let y = 0; y < height; y++) {
      let mass = zero,
        moment = zero,
        xs = f32x4(0, 1, 2, 3);
      for (let x = 0; x < width; x += 4, xs = f32x4.add(xs, f32x4.splat(4))) {
        const pixels = v128.and(
          f32x4.pmax(zero, v128.load(pictures + bytes(y * width + x))),
          f32x4.lt(xs, f32x4.splat(<f32>width)),
        );
        mass = f32x4.add(mass, pixels);
        moment = madd(pixels, xs, moment);
      }
      const rowMass = <f64>total(mass),
        rowMoment = <f64>total(moment);
      ink += rowMass;
      sumX += rowMoment;
      sumY += rowMass * y;
      sumXY += rowMoment * y;
      sumYY += rowMass * y * y;
    }
    if (!(ink > 0 && isFinite(sumXY))) continue;
    const centreY = sumY / ink;
    const slant = (sumXY - sumX * centreY) / (sumYY - sumY * centreY + 1e-6 * ink);
    for (let y = 0; y < height; y++) {
      const row = pictures + bytes(y * width);
      const shift = min<f64>(width, max<f64>(-width, slant * (y - centreY) + sumX / ink - 0.5 * (width - 1)));
      const part = <f32>(shift - floor(shift));
      const from = line + bytes(width + <i32>floor(shift));
      let x = 0;
      for (; x + 4 <= width; x += 4) v128.store(middle + bytes(x), v128.load(row + bytes(x)));
      for (; x < width; x++) store<f32>(middle + bytes(x), load<f32>(row + bytes(x)));
      for (x = 0; x + 4 <= width; x += 4) {
        const left = f32x4.mul(v128.load(from + bytes(x)), f32x4.splat(1 - part));
        v128.store(row + bytes(x), madd(v128.load(from + bytes(x), 4), f32x4.splat(part), left));
      }
      for (; x < width; x++)
        store<f32>(
          row + bytes(x),
          load<f32>(from + bytes(x)) * (1 - part) + load<f32>(from + bytes(x), 4) * part,
        );
    }
  }
}
