import { MAX_CLUSTERS } from "./options.ts";

/** The most clusters that an estimate may find among this many atoms. */
export function mostClusters(atoms: number): number {
  return Math.max(1, Math.min(MAX_CLUSTERS, Math.floor(atoms / 3)));
}

/** The number of clusters that the Laplacian's spectrum shows: the place of its widest relative gap. */
export function estimateClusters(spectrum: Float64Array): number {
  let [best, widest] = [1, 0];
  for (let count = 2; count <= mostClusters(spectrum.length); count++) {
    const gap = (spectrum[count] + 0.02) / (spectrum[count - 1] + 0.02);
    if (gap > widest) [best, widest] = [count, gap];
  }
  return best;
}
