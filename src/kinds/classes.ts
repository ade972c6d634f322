import { unlabelledClass, type Truth } from "../data/dataset.ts";
import { matchNumbers } from "../engine/labels/hungarian.ts";

/** True classes beside clusters, coloured so that agreement shows as the same colour. */
export interface MatchedClasses {
  names: readonly string[];
  /** The cluster number whose colour each class takes; −1 for the samples that have no class. */
  colors: Int32Array;
  /** Each sample's class. */
  of: Int32Array;
}

/** `labels` has −1 for a sample that has not come yet. */
export function matchClasses(
  truth: Truth,
  rows: Int32Array,
  labels: Int32Array,
  clusters: number,
): MatchedClasses {
  const of = truth.of(rows);
  const none = unlabelledClass(truth);
  const scored = labels.map((label, i) => (of[i] === none ? -1 : label));
  const classes = truth.names.length;
  const numbers = matchNumbers(
    of.map((code) => (code === none ? 0 : code)),
    scored,
    Math.max(classes, clusters),
  );
  return {
    names: truth.names,
    colors: Int32Array.from(truth.names, (_, code) => (code === none ? -1 : numbers[code])),
    of,
  };
}
