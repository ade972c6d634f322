import { Random } from "../src/linalg/random.ts";

/** The rows, from 1, whose pressure is far too high. */
export const FAULTS = [700, 1234, 1900];

/** A machine's readings, one a minute. It idles or works, and from two thirds of the way it also runs hot. */
export function sensorFile(rows = 2400) {
  const random = new Random(7);
  const modes = [
    [20, 1, 5, 300],
    [45, 4, 30, 1500],
    [80, 2, 12, 2400],
  ];
  const lines = Array.from({ length: rows }, (_, i) => {
    const mode = modes[random.below(i < (2 * rows) / 3 ? 2 : 3)];
    const values = mode.map((value, j) => value + [2, 0.15, 1, 60][j] * random.normal());
    if (FAULTS.includes(i + 1)) values[1] += 30;
    const time = new Date(Date.UTC(2026, 2, 1, 0, i)).toISOString();
    return [time, ...values.map((value) => value.toFixed(2))].join(",");
  });
  const text = ["time,temperature,pressure,flow,speed", ...lines].join("\n");
  return { name: "sensor.csv", mimeType: "text/csv", buffer: Buffer.from(text) };
}
