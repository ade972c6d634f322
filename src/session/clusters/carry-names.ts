import { mergedLabels, type Naming } from "./naming.ts";

/** The share of their joint samples that two clusters must have in common to count as the same one. */
const SAME_CLUSTER = 0.7;

/**
 * The naming of an earlier result of the same samples, for a new result. Equal results keep all of it. Otherwise a
 * name passes to the cluster that has nearly the same samples, if there is one, and merges lapse.
 */
export function carryNames(naming: Naming, before: Int32Array, after: Int32Array): Naming {
  if (before.every((cluster, row) => cluster === after[row])) return naming;
  const old = mergedLabels(naming, before);
  const count = after.reduce((most, cluster) => Math.max(most, cluster), 0) + 1;
  const sizes = new Int32Array(count);
  const overlaps = new Map(Object.keys(naming.names).map((key) => [Number(key), new Int32Array(count)]));
  after.forEach((cluster, row) => {
    sizes[cluster]++;
    const overlap = overlaps.get(old[row]);
    if (overlap) overlap[cluster]++;
  });
  const names: Record<number, string> = {};
  for (const [named, overlap] of overlaps) {
    const size = overlap.reduce((total, part) => total + part);
    const successor = overlap.findIndex((both, k) => both / (size + sizes[k] - both) >= SAME_CLUSTER);
    if (successor >= 0) names[successor] = naming.names[named];
  }
  return { names, merges: {} };
}
