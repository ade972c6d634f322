import { subtractFromRows, sum } from "../../linalg/elementwise.ts";
import { range, rowRange, type Matrix } from "../../linalg/matrix.ts";
import { dots } from "../../linalg/product.ts";
import type { InputMap } from "../features/input.ts";
import type { Reduction } from "../features/reduction.ts";
import { bothScores, type Scorer } from "./scorer.ts";
import { fromPoint, standardise, toPoints } from "./space.ts";
import { ontoSubspace } from "./subspace-distance.ts";
import { nearbySupport } from "./support-distance.ts";

/** A column in which a sample departs from the ordinary samples most like it. */
export interface UnusualColumn {
  /** The feature's index, from 0. */
  column: number;
  /** Its part of the whole squared departure, from 0 to 1. */
  share: number;
  direction: "high" | "low";
  /** The sample's value, and what those ordinary samples have. Counts and reduced samples have neither. */
  value?: number;
  expected?: number;
}

const MOST_COLUMNS = 3;
/** A column is named only if its share is more than this part of the first one's. */
const LEAST_OF_FIRST = 0.25;

/** The columns that do most for the score of row `i`, the strongest first. The samples were read through `input`. */
export function unusualColumns(scorer: Scorer, samples: Matrix, i: number, input: InputMap): UnusualColumn[] {
  const { space, support, subspaces } = scorer;
  const sample = rowRange(samples, i, i + 1);
  const point = toPoints(space, sample);
  const { far, off } = bothScores(scorer, point);
  const ordinary = fromPoint(
    space,
    far[0] >= off[0] ? nearbySupport(support, point) : ontoSubspace(subspaces, point),
  );
  const departure = subtractFromRows(standardise(space, sample), ordinary).data;
  const { offsets, counts, reduction } = input;
  if (reduction) return strongest(amongFeatures(departure, space.factors, reduction));
  if (counts) return strongest(departure);
  return strongest(departure).map((found) => {
    const j = found.column;
    const expected = ordinary[j] / space.factors[j] + space.offsets[j];
    return {
      ...found,
      value: sample.data[j] + (offsets?.[j] ?? 0),
      expected: expected + (offsets?.[j] ?? 0),
    };
  });
}

/** A departure in reduced coordinates, taken back to the features that they were made from. */
function amongFeatures(
  departure: Float32Array,
  factors: Float32Array,
  { places, basis }: Reduction,
): Float32Array {
  const { data } = dots(basis, {
    rows: 1,
    cols: basis.cols,
    data: departure.map((step, k) => step / factors[k]),
  });
  return Float32Array.from(places, (place) => (place < 0 ? 0 : data[place]));
}

function strongest(departure: Float32Array): UnusualColumn[] {
  const squares = departure.map((step) => step * step);
  const [total, largest] = [sum(squares), squares.reduce((a, b) => Math.max(a, b))];
  return Array.from(range(0, squares.length).filter((j) => squares[j] > LEAST_OF_FIRST * largest))
    .sort((a, b) => squares[b] - squares[a])
    .slice(0, MOST_COLUMNS)
    .map((column) => ({
      column,
      share: squares[column] / total,
      direction: departure[column] > 0 ? "high" : "low",
    }));
}
