import { inNode } from "./hosts.ts";
import { table } from "./print.ts";

const SHORTEST = 1e5;

async function byLength(): Promise<void> {
  const row = table(
    "OENSC-B by the stream's length",
    "samples",
    "µs a sample",
    "× the longest",
    "µs from a cold start",
    "MB in use",
  );
  const { microseconds } = await inNode("lengths", SHORTEST);
  for (const [i, warm] of microseconds.entries()) {
    const samples = SHORTEST * 10 ** i;
    const cold = await inNode("stream", { samples });
    row(
      samples.toLocaleString("en"),
      warm.toFixed(2),
      (warm / microseconds[2]).toFixed(2),
      cold.microseconds.toFixed(2),
      cold.megabytes.toFixed(1),
    );
  }
}

async function bySize(): Promise<void> {
  const row = table(
    "By m and p",
    "m",
    "p",
    "k",
    "OENSC, µs a sample",
    "ns a unit of cost",
    "OENSC-B, µs a sample",
    "its updates",
  );
  const sizes = [...[50, 100, 200, 400].map((m) => [m, 400]), ...[100, 800, 1600].map((p) => [100, p])];
  for (const [m, p] of sizes) {
    const given = { samples: SHORTEST, atoms: m, ambient: p };
    const { microseconds, iterations: k } = await inNode("stream", { ...given, method: "oensc" });
    const updating = await inNode("stream", given);
    const cost = p * m + k * m * Math.min(m, p);
    row(
      m,
      p,
      k.toFixed(1),
      microseconds.toFixed(1),
      ((1000 * microseconds) / cost).toFixed(3),
      updating.microseconds.toFixed(1),
      updating.updates,
    );
  }
}

export async function scale(): Promise<void> {
  await byLength();
  await bySize();
}
