import { spreadRows } from "../../data/subsample.ts";
import { columnMeans, subtractFromRows } from "../../linalg/elementwise.ts";
import { rowDots } from "../../linalg/rows.ts";
import type { Work } from "../../linalg/work.ts";
import type { Clustering } from "./clustering.ts";

export const EXAMPLES = 8;
const CANDIDATES = { each: 200, all: 4000 };

/** A cluster's rows that show it best, and those that came nearest to going elsewhere. */
export interface Examples {
  typical: number[];
  doubtful: number[];
}

/** Typical members are those of the more confident half that lie nearest to its mean. */
export function* findExamples({ members, confidence, features }: Clustering): Work<Examples[]> {
  const examples: Examples[] = [];
  const each = Math.max(2 * EXAMPLES, Math.min(CANDIDATES.each, Math.floor(CANDIDATES.all / members.length)));
  for (const rows of members) {
    const byConfidence = confidence ? rows.toSorted((a, b) => confidence[a] - confidence[b] || a - b) : rows;
    const half = confidence ? Math.floor(rows.length / 2) : 0;
    const candidates = spreadRows(rows.length - half, each).map((i) => byConfidence[half + i]);
    const points = yield* features(candidates);
    const distances = rows.length ? rowDots(subtractFromRows(points, columnMeans(points))) : [];
    const nearest = [...candidates.keys()].sort((a, b) => distances[a] - distances[b]).slice(0, EXAMPLES);
    examples.push({
      typical: nearest.map((i) => candidates[i]),
      doubtful: [...byConfidence.subarray(0, Math.min(half, EXAMPLES))],
    });
  }
  return examples;
}
