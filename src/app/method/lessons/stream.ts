import { Engine } from "../../../engine/oensc.ts";
import { ENGINE_DEFAULTS, type Variant } from "../../../engine/options.ts";
import type { MethodRun, Stream } from "../../../figures/method/distant-samples.ts";
import { along, combine, plane } from "../../../figures/method/sphere.ts";
import { fromRows, range, rowRange, type Matrix } from "../../../linalg/matrix.ts";
import { Random } from "../../../linalg/random.ts";
import { nearestRows, normalizeRows } from "../../../linalg/rows.ts";
import { complete } from "../../../linalg/work.ts";
import { STREAM } from "./scenes.ts";

const PLANES = [plane(62, 27), plane(-62, 27), plane(180, 30)];
const WARMUP = 200;

/** One stream, in which a third plane appears, taken by each of the three update rules. */
export function followStream({ delta }: { delta: number }): Stream {
  const random = new Random(2);
  const truth = range(0, STREAM.samples).map((i) => random.below(i < STREAM.arrival ? 2 : 3));
  const rows = Array.from(truth, (k) =>
    combine(along(PLANES[k], 70 * random.uniform() - 35), 1, [...random.normals(3)], 0.05),
  );
  const samples = normalizeRows(fromRows(rows));
  const runs = (["oensc", "oensc-s", "oensc-b"] as const).map((rule) => follow(samples, rule, delta));
  return { samples, truth, delta, arrival: STREAM.arrival, runs };
}

function follow(samples: Matrix, variant: Variant, delta: number): MethodRun {
  const { atoms, period } = STREAM;
  const options = { ...ENGINE_DEFAULTS, clusters: 3, atoms, period, delta };
  const engine = complete(Engine.start(rowRange(samples, 0, WARMUP), options, { variant }));
  const dictionaries: MethodRun["dictionaries"] = [];
  const keep = (from: number, kept: Matrix) =>
    dictionaries.push({ from, atoms: kept, distances: nearestRows(samples, kept).distance });
  keep(0, engine.atoms);
  engine.onUpdate = ({ at, atoms }) => keep(at + 1, atoms);
  complete(engine.partialFit(samples));
  return {
    name: variant.toUpperCase(),
    dictionaries,
    distant: Uint8Array.from(engine.lastDistances, (distance) => Number(distance >= engine.delta)),
  };
}
