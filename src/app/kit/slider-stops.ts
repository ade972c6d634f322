import { range, tickStep } from "d3";
import type { NumberDeclaration } from "../../engine/declaration.ts";

const ROUND_MANTISSAS = [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8];

/** The round values a slider stops at, or none where the range is too wide for a slider to be of use. */
export function sliderStops({ min, max, slider, scale, integer }: NumberDeclaration): number[] {
  const [low, high] = slider ?? [min, max];
  const log = scale === "log" && low > 0;
  if (!log && high - low > 1000) return [];
  const step = Math.max(tickStep(low, high, 150), integer ? 1 : 0);
  const inner = log
    ? range(Math.floor(Math.log10(low)), Math.log10(high) + 1).flatMap((power) =>
        ROUND_MANTISSAS.map((mantissa) => mantissa * 10 ** power),
      )
    : range(Math.ceil(low / step), high / step).map((count) => count * step);
  const round = inner
    .map((value) => Number(value.toPrecision(6)))
    .filter((value) => value > low && value < high && (!integer || Number.isInteger(value)));
  return [...(log && min === 0 ? [0] : []), low, ...round, high];
}

export function nearestStop(stops: readonly number[], value: number): number {
  return stops.reduce(
    (best, stop, i) => (Math.abs(stop - value) < Math.abs(stops[best] - value) ? i : best),
    0,
  );
}
