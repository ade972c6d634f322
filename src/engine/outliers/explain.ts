import { range, rowRange, type Matrix } from "../../linalg/matrix.ts";
import { sum } from "../../linalg/elementwise.ts";
import { bothScores, type Scorer } from "./scorer.ts";
import { fromPoint, standardise, toPoints } from "./space.ts";
import { ontoSubspace } from "./subspace-distance.ts";
import { nearbySupport } from "./support-distance.ts";

/** A column in which a sample departs from the ordinary samples most like it. */
export interface UnusualColumn {
  /** Counted from 0, in a sample as read. */
  column: number;
  value: number;
  /** What those ordinary samples have there. */
  expected: number;
  /** Its part of the whole departure, from 0 to 1, in squared standard deviations. */
  share: number;
}

const MOST_COLUMNS = 3;
/** A column is named only if it departs at least this share as much as the first. */
const LEAST_OF_FIRST = 0.25;

/** The columns that do most for the score of row `i`, the strongest first. */
export function unusualColumns(scorer: Scorer, samples: Matrix, i: number): UnusualColumn[] {
  const { space, support, subspaces } = scorer;
  const sample = rowRange(samples, i, i + 1);
  const point = toPoints(space, sample);
  const { far, off } = bothScores(scorer, point);
  const ordinary = fromPoint(
    space,
    far[0] >= off[0] ? nearbySupport(support, point.data) : ontoSubspace(subspaces, point.data),
  );
  const { data } = standardise(space, sample);
  const squares = ordinary.map((value, j) => (data[j] - value) ** 2);
  const [total, largest] = [sum(squares), squares.reduce((a, b) => Math.max(a, b))];
  return Array.from(range(0, sample.cols).filter((j) => squares[j] > LEAST_OF_FIRST * largest))
    .sort((a, b) => squares[b] - squares[a])
    .slice(0, MOST_COLUMNS)
    .map((column) => ({
      column,
      value: sample.data[column],
      expected: ordinary[column] / space.factors[column] + space.offsets[column],
      share: squares[column] / total,
    }));
}
