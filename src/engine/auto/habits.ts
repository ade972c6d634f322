import { sum } from "../../linalg/elementwise.ts";
import { firstColumns, type Matrix } from "../../linalg/matrix.ts";
import { applyScaling, fitScaling } from "../features/scaling.ts";
import { WIDE } from "./judge.ts";

/** Traits of a table under which some settings succeed or fail by luck, so that a good trial promises nothing. */
export interface Habits {
  /** A tenth of the features have rare values far out, as rare categories and sparse counts do. These upset k-means. */
  spikes: boolean;
  /** One among many features holds a third of the variance: the units are mixed, and directions mean little. */
  lopsided: boolean;
}

/** A value this many standard deviations out is a spike. */
const SPIKE = 12;
const MOST_FEATURES = 2000;

export function habitsOf(samples: Matrix): Habits {
  const some = firstColumns(samples, MOST_FEATURES);
  const scaling = fitScaling(some, "standard")!;
  const { cols, data } = applyScaling(some, scaling);
  const spiked = new Set<number>();
  const variances = new Float64Array(cols);
  for (let at = 0; at < data.length; at++) {
    if (Math.abs(data[at]) > SPIKE) spiked.add(at % cols);
    variances[at % cols] += (data[at] / scaling.factors[at % cols]) ** 2;
  }
  return {
    spikes: 10 * spiked.size >= cols,
    lopsided: cols > WIDE && 3 * Math.max(...variances) > sum(variances),
  };
}
