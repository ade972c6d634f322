import { MAX_CLUSTERS } from "../options.ts";

/** Eigenvalues below this are as good as zero, however they compare with each other. */
const NEAR_ZERO = 0.02;
/** Eigenvalues crowd together as they near 1, so gaps up there are stretched, as on a logit scale with this pole. */
const POLE = 1.4;
/** Even without clusters the first gaps are the widest, so the gap after the kth eigenvalue counts kᵖ times. */
const LATE_GAP_POWER = 0.6;
/** Where the best cut in two severs this share of the links, there is one cluster. */
const INSEPARABLE = 0.7;
/** How much clearer a new count must be than the one in use. */
const LOYALTY = 1.2;

/** The most clusters that an estimate may find among this many atoms. */
export function mostClusters(atoms: number): number {
  return Math.max(Math.min(2, atoms), Math.min(MAX_CLUSTERS, Math.floor(atoms / 3)));
}

/** How clearly the spectrum shows `count` clusters: about 0.1 for any count by chance, and over 0.5 when they are apart. */
export function gapAfter(spectrum: Float64Array, count: number): number {
  if (count < 2 || count >= spectrum.length) return 0;
  const stretched = (value: number) => Math.log((value + NEAR_ZERO) / (POLE - value));
  return stretched(spectrum[count]) - stretched(spectrum[count - 1]);
}

/**
 * The number of clusters that the Laplacian's spectrum shows: the place of its clearest gap. `current`, the count
 * so far, stands unless another is plainly better, so that a close call does not flicker along a stream.
 */
export function estimateClusters(spectrum: Float64Array, current?: number): number {
  if (spectrum.length < 3 || spectrum[1] > INSEPARABLE) return 1;
  let [best, clearest] = [2, 0];
  for (let count = 2; count <= mostClusters(spectrum.length); count++) {
    const evidence = gapAfter(spectrum, count) * count ** LATE_GAP_POWER * (count === current ? LOYALTY : 1);
    if (evidence > clearest) [best, clearest] = [count, evidence];
  }
  return best;
}
