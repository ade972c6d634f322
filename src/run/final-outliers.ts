import type { InputMap } from "../engine/features/input.ts";
import { unusualColumns } from "../engine/outliers/explain.ts";
import type { Outliers } from "../engine/outliers/find-outliers.ts";
import type { OutlierDetector } from "../engine/outliers/outlier-detector.ts";
import { outlierScores, type Scorer } from "../engine/outliers/scorer.ts";
import { outlierThreshold } from "../engine/outliers/threshold.ts";
import { range } from "../linalg/matrix.ts";
import { release } from "../linalg/pool.ts";
import { Random } from "../linalg/random.ts";
import type { Work } from "../linalg/work.ts";
import type { Pass } from "./second-pass.ts";

/** Shows a new detector an even draw of the data set with its final labels, whatever order the stream had. */
export function rememberDraw(detector: OutlierDetector, pass: Pass, labels: Int32Array, seed: number): void {
  const rows = new Random(seed).choose(pass.samples, detector.capacity).sort();
  const draw = pass.read(rows);
  detector.remember(
    draw,
    rows.map((row) => labels[row]),
  );
  release(draw);
}

/** Scores every row. The threshold comes from all those scores, not from the scorer's few. */
export function* findAllOutliers(
  pass: Pass,
  scorer: Scorer,
  falseAlarms: number,
  input: InputMap,
): Work<Outliers> {
  const scores = new Float32Array(pass.samples);
  for (let at = 0; at < pass.samples; at += pass.blockSize) {
    const block = pass.read(range(at, Math.min(at + pass.blockSize, pass.samples)));
    scores.set(yield* outlierScores(scorer, block), at);
    release(block);
  }
  const threshold = outlierThreshold(scores.slice().sort(), falseAlarms, true);
  const flagged: Outliers["flagged"] = new Map();
  for (let row = 0; row < scores.length; row++) {
    if (scores[row] <= threshold) continue;
    if (flagged.set(row, unusualColumns(scorer, pass.read(Int32Array.of(row)), 0, input)).size % 32 === 0)
      yield;
  }
  return { scores, threshold, flagged };
}
