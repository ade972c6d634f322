/** What speaks for one number of clusters. */
export interface CountEvidence {
  clusters: number;
  /** The mean adjusted Rand index between the partitions that different methods and views give. */
  agreement: number;
  /** How much this count improves the held-out fit, as a share of the most that any count does. */
  explained: number;
}

export function describeCount({ agreement, explained }: CountEvidence): string {
  const [agreed, fit] = [agreement, explained].map((share) => Math.round(100 * Math.max(0, share)));
  return `methods agree ${agreed} %, explains ${fit} %`;
}
