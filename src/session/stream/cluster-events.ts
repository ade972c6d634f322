import type { StreamEvent } from "../playback/arrival-log.ts";

/** A cluster is absent after this many times its usual gap without a sample, and never after fewer samples than these. */
const ABSENCE = { gaps: 20, samples: 300 };
/** Fewer samples are strays, not a cluster that has come. */
const FEWEST = 10;

/** Samples of one cluster with no absence among them. */
interface Stretch {
  first: number;
  last: number;
  count: number;
  /** Where the stretch before it ended. */
  before: number;
}

function absence({ first, last, count }: Stretch): number {
  return Math.max(ABSENCE.samples, (ABSENCE.gaps * (last - first)) / Math.max(1, count - 1));
}

/** Where clusters began and ceased to get samples, by the labels from a stream position on. */
export function clusterEvents(labels: ArrayLike<number>, from: number): StreamEvent[] {
  const to = from + labels.length;
  const events: StreamEvent[] = [];
  const open: Stretch[] = [];
  function report(cluster: number, stretch: Stretch, now: number): void {
    if (stretch.count < FEWEST) return;
    if (stretch.first - stretch.before > absence(stretch))
      events.push({ at: stretch.first + 1, kind: "appeared", cluster });
    if (now - stretch.last > absence(stretch)) events.push({ at: stretch.last + 1, kind: "gone", cluster });
  }
  for (let at = from; at < to; at++) {
    const cluster = labels[at - from];
    const stretch = open[cluster];
    if (stretch && (at - stretch.last <= ABSENCE.samples || at - stretch.last <= absence(stretch))) {
      stretch.last = at;
      stretch.count++;
      continue;
    }
    if (stretch) report(cluster, stretch, at);
    const before = !stretch ? from : stretch.count < FEWEST ? stretch.before : stretch.last;
    open[cluster] = { first: at, last: at, count: 1, before };
  }
  open.forEach((stretch, cluster) => report(cluster, stretch, to));
  return events.sort((a, b) => a.at - b.at);
}
