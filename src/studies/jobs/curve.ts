import type { Work } from "../../linalg/work.ts";
import type { Run } from "../../run/run.ts";
import type { CurvePoint } from "../job.ts";
import { neighbourAgreement, neighboursOf } from "./agreement.ts";

const POINTS = 80;
/** The label-free measure looks at this many of the latest samples. */
const WINDOW = 300;
/** Among fewer, a sample has too few neighbours of its own kind for the measure to mean anything. */
const FEWEST = 150;

/** Streams a run to its end, and reports the curve of its labels on arrival each time it grows. */
export function* followStream(run: Run, onCurve: (curve: CurvePoint[]) => void): Work<CurvePoint[]> {
  const { dataset, settings } = run;
  const spacing = Math.max(20, Math.ceil(dataset.samples / POINTS));
  const curve: CurvePoint[] = [];
  let latest = new Int32Array(0);
  while (!run.done) {
    const { labels } = yield* run.advance(Math.min(run.blockSize, spacing - (run.position % spacing)));
    const { position, seconds } = run;
    if (!dataset.truth)
      latest = Int32Array.of(...latest, ...labels.filter((label) => label >= 0)).slice(-WINDOW);
    if (position % spacing && !run.done) continue;
    let value = run.arrivalScores()?.acc;
    if (latest.length >= Math.min(FEWEST, dataset.samples)) {
      const rows = run.rowsAt(position - latest.length, position);
      value = neighbourAgreement(yield* neighboursOf(dataset, rows, settings.scaling), latest);
    }
    if (value !== undefined) curve.push({ position, seconds, value });
    onCurve(curve);
  }
  return curve;
}
