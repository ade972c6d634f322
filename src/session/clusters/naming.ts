/** What the user made of a run's clusters. Clusters go by the numbers that the run gave them. */
export interface Naming {
  names: Readonly<Record<number, string>>;
  /** For each cluster that was merged away, the one that now holds its samples, which is itself never merged away. */
  merges: Readonly<Record<number, number>>;
}

export const NO_NAMING: Naming = { names: {}, merges: {} };
export const LONGEST_NAME = 60;

/** "Big spenders", or "Cluster 3" for one without a name. */
export function clusterName({ names }: Pick<Naming, "names">, cluster: number): string {
  return names[cluster] ?? `Cluster ${cluster}`;
}

/** For the middle of a sentence: "cluster 3", or "cluster 3 “Big spenders”". */
export function clusterPhrase(names: Naming["names"] | undefined, cluster: number): string {
  return names?.[cluster] === undefined ? `cluster ${cluster}` : `cluster ${cluster} “${names[cluster]}”`;
}

/** What fills an export's column of names, if the user has named any cluster. */
export function nameOfClusters(naming: Naming): ((cluster: number) => string) | undefined {
  return Object.keys(naming.names).length ? (cluster) => clusterName(naming, cluster) : undefined;
}

export function mergedLabels({ merges }: Naming, labels: Int32Array): Int32Array {
  return Object.keys(merges).length ? labels.map((cluster) => merges[cluster] ?? cluster) : labels;
}

/** An empty name takes the name away. */
export function renamed({ names, merges }: Naming, cluster: number, text: string): Naming {
  const name = [...text.replace(/[\p{Cc}\p{Cs}\s]+/gu, " ").trim()].slice(0, LONGEST_NAME).join("");
  const { [cluster]: _old, ...others } = names;
  return { merges, names: name ? { ...others, [cluster]: name } : others };
}

/** The samples of `from` join `into`, which keeps its number and its name, or else takes the other's name. */
export function merged(naming: Naming, from: number, into: number): Naming {
  const [source, target] = [from, into].map((cluster) => naming.merges[cluster] ?? cluster);
  if (source === target) return naming;
  const { [source]: name, ...names } = naming.names;
  const earlier = Object.entries(naming.merges).map(([part, whole]) => [
    part,
    whole === source ? target : whole,
  ]);
  return {
    names: name === undefined ? names : { [target]: name, ...names },
    merges: { ...Object.fromEntries(earlier), [source]: target },
  };
}

/** Takes a merged cluster apart again. */
export function separated({ names, merges }: Naming, cluster: number): Naming {
  return { names, merges: Object.fromEntries(Object.entries(merges).filter(([, into]) => into !== cluster)) };
}
