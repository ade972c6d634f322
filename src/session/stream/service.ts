import { drive, type Work } from "../../linalg/work.ts";
import type { Naming } from "../clusters/naming.ts";
import type { StreamEvent } from "../playback/arrival-log.ts";
import type { Playback } from "../playback/playback.ts";
import { ArrivalScores, firstReadable } from "./arrival-scores.ts";
import { clusterEvents } from "./cluster-events.ts";
import { OutlierRows, type Outlier, type OutlierOrder } from "./outlier-rows.ts";
import {
  binEdges,
  binScores,
  countClusters,
  oneToABin,
  risingTimes,
  type TimeColumn,
  type Timeline,
} from "./timeline.ts";
import { compareUpdate, type UpdateComparison } from "./update-comparison.ts";

export interface StreamQuery {
  falseAlarms: number;
  order: OutlierOrder;
  merges: Naming["merges"];
}

/** What the Stream view shows. Its size does not grow with the stream. */
export interface StreamSummary {
  timeline: Timeline;
  /** The latest of the dictionary and the latest of the clusters, in their order. */
  events: (StreamEvent & { time?: number })[];
  eventCount: number;
  outliers: Outlier[];
  outlierCount: number;
  /** The samples in view that have a score, and those that still wait for one. */
  scored: number;
  unscored: number;
  timeColumn?: TimeColumn;
  /** Whether the samples come in the order of their source. */
  inOrder: boolean;
}

/** Of the dictionary, and of the clusters. */
export const MOST_EVENTS = 100;
/** The longest that one answer waits for scores. */
const SCORING_MILLISECONDS = 250;
/** Answers come no faster than this, and leave the stream several times as long as they take. */
const REST = { milliseconds: 80, times: 6 };

/** Answers the Stream view about one run. */
export class StreamService {
  private scores!: ArrivalScores;
  private rows!: OutlierRows;
  private cuts = 0;
  /** A live source's times by position, as they outlast its rows. */
  private readonly times?: Float64Array;
  private turn: Promise<unknown> = Promise.resolve();
  private nextAnswer = 0;

  constructor(private readonly playback: Playback) {
    this.startScores();
    if (!playback.live) return;
    this.times = playback.run.dataset.times && new Float64Array(playback.log.capacity);
    playback.afterBlock = () => this.scoreLiveRows();
  }

  async summary(query: StreamQuery): Promise<StreamSummary> {
    await new Promise((resolve) => setTimeout(resolve, Math.max(0, this.nextAnswer - performance.now())));
    return this.inTurn(this.answer(query));
  }

  /** The dictionaries on either side of the update at a position, unless the run can no longer go back there. */
  async comparison(at: number): Promise<UpdateComparison | undefined> {
    const { playback } = this;
    if (at <= playback.earliest || at > playback.log.reached) return undefined;
    return playback.holding(() => drive(compareUpdate(playback, at)));
  }

  private startScores(): void {
    this.scores = new ArrivalScores(this.playback);
    this.rows = new OutlierRows(this.playback, this.scores);
    this.cuts = this.playback.log.cuts;
  }

  /** Scoring keeps the run still, and is never begun twice. */
  private inTurn<T>(work: Work<T>): Promise<T> {
    const done = this.turn.then(() => this.playback.holding(() => drive(work)));
    this.turn = done.catch(() => {});
    return done;
  }

  private *answer(query: StreamQuery): Work<StreamSummary> {
    yield* this.catchUp();
    const start = performance.now();
    const summary = this.summarize(query);
    const end = performance.now();
    this.nextAnswer = end + (summary.unscored ? 0 : Math.max(REST.milliseconds, REST.times * (end - start)));
    return summary;
  }

  /** A live source's rows do not wait to be looked at. */
  private *scoreLiveRows(): Work<void> {
    yield this.inTurn(this.catchUp(Infinity));
  }

  /** A live source's samples keep their scores when the run takes another course, as older rows are gone. */
  private *catchUp(milliseconds = SCORING_MILLISECONDS): Work<void> {
    const { run, log, live } = this.playback;
    if (this.scores.scored < firstReadable(this.playback) || (!live && this.cuts !== log.cuts))
      this.startScores();
    const { scores, times } = this;
    const from = scores.scored;
    yield* scores.catchUp(performance.now() + milliseconds);
    if (!live) return;
    this.rows.keepHighest(from, scores.scored);
    if (!times) return;
    const read = run.dataset.times!.of(run.rowsAt(from, scores.scored));
    read.forEach((time, i) => (times[(from + i) % times.length] = time));
  }

  private timeAt(position: number): number {
    const { times, playback } = this;
    if (times && position < firstReadable(playback)) return times[position % times.length];
    return playback.run.dataset.times?.of(playback.run.rowsAt(position, position + 1))[0] ?? NaN;
  }

  private summarize({ falseAlarms, order, merges }: StreamQuery): StreamSummary {
    const { scores, playback } = this;
    const { run, log, live } = playback;
    const { times, samples } = run.dataset;
    const timeColumn = times && { name: times.name, calendar: times.calendar, clock: times.clock };
    const inOrder = run.settings.order === "file";
    const from = Math.min(log.reached, Math.max(log.first, scores.start, scores.scored - log.capacity));
    // The axis spans the whole stream from the start, where that will fit.
    const moving = live !== undefined || samples > log.capacity;
    const edges = binEdges(from, moving ? Math.max(from + 1, log.reached) : samples, moving);
    const last = edges[edges.length - 1] - 1;
    const edgeTimes =
      timeColumn && inOrder && risingTimes(edges.map((at) => this.timeAt(Math.min(at, last))));
    const end = Math.min(scores.scored, log.reached);
    const { binned, flagged } = binScores(scores, edges, end, falseAlarms);
    const merged = (cluster: number) => merges[cluster] ?? cluster;
    const labels = log.labelsFrom(from);
    if (Object.keys(merges).length) labels.set(labels.map(merged));
    const [updates, changes] = [
      log.updates.filter(({ at }) => at > from && at <= log.reached),
      clusterEvents(labels, from),
    ];
    const events = [updates, changes].flatMap((all) => all.slice(-MOST_EVENTS)).sort((a, b) => a.at - b.at);
    return {
      timeline: {
        edges,
        times: edgeTimes ? { ...timeColumn, edges: edgeTimes } : undefined,
        skipped: live?.skipped ?? 0,
        updates: oneToABin(
          updates.map(({ at }) => at),
          edges,
        ),
        counts: countClusters(labels, edges),
        ...binned,
      },
      events: events.map((event) => ({
        ...event,
        time: inOrder && times ? this.timeAt(event.at - 1) : undefined,
      })),
      eventCount: updates.length + changes.length,
      outliers: this.rows.list(flagged, order).map((row) => ({ ...row, cluster: merged(row.cluster) })),
      outlierCount: flagged.length,
      scored: Math.max(0, end - from),
      unscored: log.reached - end,
      timeColumn,
      inOrder,
    };
  }
}
