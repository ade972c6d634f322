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

// A graph of nearest neighbours has far smaller eigenvalues, which rise steadily along any cluster that is long and thin.

/** Eigenvalues under this share of the last one found are as good as zero. */
const NEIGHBOUR_FLOOR = 0.1;
/** The evidence from which a gap decides. */
const CLEAR_EVIDENCE = 1.5;
/** An island's eigenvalue is below this, and the next one at least `ISLAND_GAP` times as high. */
const ISLAND = 1e-5;
const ISLAND_GAP = 5;
/** The price of cut links in the modularity, for eigenvalues, which understate a real cut. */
const CUT_PRICE = 8;
/** The modularity tells the count to within about this factor. */
const REACH = 1.5;

/**
 * As `estimateClusters`, for a graph of nearest neighbours. A clear gap decides, or else clear islands. Failing both,
 * it is the best gap near the peak of the modularity 1 − 1/c − price · (the mean of the first c eigenvalues).
 */
export function estimateFromNeighbours(spectrum: Float64Array, most: number, current?: number): number {
  const last = Math.min(most, spectrum.length - 1);
  const floor = NEIGHBOUR_FLOOR * spectrum[spectrum.length - 1];
  const clearestGap = (from: number, to: number, least: number) => {
    let [best, clearest] = [0, least];
    for (let count = from; count <= Math.min(to, last); count++) {
      const gap = Math.log((spectrum[count] + floor) / (spectrum[count - 1] + floor));
      const evidence = gap * count ** LATE_GAP_POWER * (count === current ? LOYALTY : 1);
      if (evidence > clearest) [best, clearest] = [count, evidence];
    }
    return best;
  };
  const clear = clearestGap(2, last, CLEAR_EVIDENCE);
  if (clear) return clear;
  const islands = spectrum.findIndex((value) => value > ISLAND);
  if (islands > 1 && islands <= last && spectrum[islands] > ISLAND_GAP * ISLAND) return islands;
  let peak = 1;
  for (let total = spectrum[0]; peak < last && CUT_PRICE * (peak * spectrum[peak] - total) < 1;)
    total += spectrum[peak++];
  return clearestGap(Math.ceil(peak / REACH), peak * REACH, 0) || peak;
}
