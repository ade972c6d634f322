import { unlabelledClass, type Dataset } from "../../data/dataset.ts";
import { count, oneLine } from "../../data/wording.ts";
import { sum } from "../../linalg/elementwise.ts";
import { range } from "../../linalg/matrix.ts";
import type { Work } from "../../linalg/work.ts";
import type { Pictures } from "../snapshot.ts";
import { shrunk, toPictures } from "../views/atom-pictures.ts";
import type { Clustering } from "./clustering.ts";
import { confusionOf, type Confusion } from "./confusion.ts";
import { EXAMPLES, findExamples, type Examples } from "./examples.ts";
import type { Categories } from "./fields.ts";
import { clusterName, NO_NAMING, type Naming } from "./naming.ts";
import { profileOf, type Profile } from "./profile.ts";
import { gatherStatistics, type DataKind, type Statistics } from "./statistics.ts";
import { percent, distinctiveMeasures, traitOf, traitText, type Trait } from "./traits.ts";

/** Some samples, with what there is to show of them. */
export interface Members {
  rows: number[];
  ids?: string[];
  pictures?: Pictures;
}

/** What a cluster's card says. */
export interface ClusterSummary {
  cluster: number;
  name: string;
  /** The run's clusters that it is made of: more than itself after a merge. */
  parts: number[];
  size: number;
  share: number;
  /** The members' mean, as the run gave it; a merge does not raise it. */
  confidence?: number;
  /** The most distinctive first. Pictures and tracks have none. */
  traits: Trait[];
  typical: Members;
  doubtful: Members;
  /** Its largest true class, and that class's share of the members that have one. */
  mostly?: { name: string; share: number };
}

/** Plain data, which can be sent to the page. */
export interface Description {
  kind: DataKind;
  samples: number;
  /** How many samples the means rest on. */
  drawn: number;
  /** The largest first. */
  clusters: ClusterSummary[];
  profile: Profile;
  confusion?: Confusion;
}

/** All that is read from the data to describe a run's clusters, however they are then named and merged. */
export interface Measurements {
  clustering: Clustering;
  statistics: Statistics;
  examples: Examples[];
  /** For each true class, its samples in each cluster. */
  classCounts?: Int32Array[];
}

const TRAITS = 20;
const PICTURE_PIXELS = 48 * 48;
/** With more classes or clusters than this, the cells of a confusion matrix could not be seen. */
const MOST_CONFUSION_ROWS = 300;

/** Every sample's true class, which is −1 for one that has none. */
export function classesOf({ truth, samples }: Dataset): Categories | undefined {
  if (!truth) return undefined;
  const none = unlabelledClass(truth);
  const codes = truth.of(range(0, samples)).map((own) => (own === none ? -1 : own));
  return codes.some((own) => own >= 0) ? { names: truth.names, codes } : undefined;
}

export function* measureClusters(clustering: Clustering): Work<Measurements> {
  const { dataset, labels, members } = clustering;
  const classes = classesOf(dataset);
  const classCounts = classes?.names.map(() => new Int32Array(members.length));
  if (classCounts) classes?.codes.forEach((own, row) => own >= 0 && classCounts[own][labels[row]]++);
  const statistics = yield* gatherStatistics(clustering);
  return { clustering, statistics, examples: yield* findExamples(clustering), classCounts };
}

export function describeClusters(measurements: Measurements, naming: Naming = NO_NAMING): Description {
  const { clustering, statistics, examples, classCounts } = measurements;
  const { dataset, members, confidence } = clustering;
  const { kind, drawn } = statistics;
  const groups = groupsOf(members, naming);
  const hasTraits = kind !== "pictures" && kind !== "tracks" && groups.size > 1;
  const distinctive = [...groups.values()].map((parts) =>
    hasTraits ? distinctiveMeasures(statistics, parts, TRAITS) : [],
  );
  const classes = dataset.truth?.names ?? [];
  const clusters = [...groups].map(([cluster, parts], i): ClusterSummary => {
    const over = (value: (k: number) => number) => parts.reduce((all, k) => all + value(k), 0);
    const size = over((k) => members[k].length);
    const byClass = classCounts?.map((counts) => over((k) => counts[k])) ?? [];
    const leader = byClass.reduce((best, own, at) => (own > byClass[best] ? at : best), 0);
    return {
      cluster,
      name: clusterName(naming, cluster),
      parts,
      size,
      share: size / dataset.samples,
      confidence: confidence && over((k) => members[k].reduce((all, row) => all + confidence[row], 0)) / size,
      traits: distinctive[i].map(({ measure, effect }) => traitOf(statistics, parts, measure, effect)),
      typical: showMembers(dataset, inTurn(parts.map((k) => examples[k].typical))),
      doubtful: showMembers(dataset, inTurn(parts.map((k) => examples[k].doubtful))),
      mostly: byClass[leader] ? { name: classes[leader], share: byClass[leader] / sum(byClass) } : undefined,
    };
  });
  const measures = distinctive.map((found) => found.map(({ measure }) => measure));
  const visible = Math.max(classes.length, groups.size) <= MOST_CONFUSION_ROWS;
  return {
    kind,
    samples: dataset.samples,
    drawn: drawn.reduce((all, own) => all + own),
    clusters,
    profile: profileOf(dataset, statistics, [...groups.values()], measures),
    confusion: classCounts && visible ? confusionOf(classCounts, classes, groups) : undefined,
  };
}

/** "Cluster 2: 410 samples (34 %); spend 410 against 160 overall; …", safe to print in a terminal. */
export function clusterLine({ name, size, share, traits }: ClusterSummary, mostTraits = 3): string {
  const head = `${name}: ${count(size, "sample")} (${percent(share)})`;
  return oneLine([head, ...traits.slice(0, mostTraits).map(traitText)].join("; "));
}

export function picturesOf(dataset: Dataset, rows: Int32Array): Pictures | undefined {
  const { image } = dataset;
  return image && rows.length
    ? toPictures(dataset.read(rows), image, shrunk(image, PICTURE_PIXELS))
    : undefined;
}

/** The clusters that have samples after the merges, the largest first, each with its parts. */
function groupsOf(members: Int32Array[], { merges }: Naming): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  members.forEach((rows, k) => {
    const whole = merges[k] ?? k;
    if (rows.length) groups.set(whole, [...(groups.get(whole) ?? []), k]);
  });
  const size = (parts: number[]) => parts.reduce((all, k) => all + members[k].length, 0);
  return new Map([...groups].sort((a, b) => size(b[1]) - size(a[1]) || a[0] - b[0]));
}

function inTurn(lists: number[][]): number[] {
  const firsts = Array.from({ length: EXAMPLES }, (_, rank) =>
    lists.flatMap((list) => list.slice(rank, rank + 1)),
  );
  return firsts.flat().slice(0, EXAMPLES);
}

function showMembers(dataset: Dataset, rows: number[]): Members {
  const list = Int32Array.from(rows);
  return { rows, ids: dataset.ids?.of(list), pictures: picturesOf(dataset, list) };
}
