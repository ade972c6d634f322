import { unusualColumnsText } from "../../data/writers/outlier-text.ts";
import { unusualColumns } from "../../engine/outliers/explain.ts";
import { picturesOf } from "../clusters/describe.ts";
import type { Playback } from "../playback/playback.ts";
import type { Pictures } from "../snapshot.ts";
import { firstReadable, type ArrivalScores } from "./arrival-scores.ts";

export interface Outlier {
  position: number;
  /** In the file or the live source, from 0. */
  row: number;
  id?: string;
  time?: number;
  cluster: number;
  score: number;
  /** The columns that make it one, in words. */
  columns: string;
  picture?: Pictures;
}

export type OutlierOrder = "highest" | "latest";

export const MOST_OUTLIERS = 50;

/** Puts outliers into words, once each. The highest scores of a live source are kept after their rows have gone. */
export class OutlierRows {
  private listed = new Map<number, Outlier>();
  /** The highest first. */
  private kept: Outlier[] = [];

  constructor(
    private readonly playback: Playback,
    private readonly scores: ArrivalScores,
  ) {}

  /** Call it for samples that have just been scored, while their rows can be read. */
  keepHighest(from: number, to: number): void {
    const { scores } = this;
    this.kept = this.kept.filter(({ position }) => position >= this.playback.log.first);
    const least = this.kept[MOST_OUTLIERS - 1]?.score ?? -Infinity;
    const positions = this.kept.map(({ position }) => position);
    for (let at = from; at < to; at++) if (scores.scoreAt(at) > least) positions.push(at);
    if (positions.length > this.kept.length) this.kept = this.highest(positions).map((at) => this.rowAt(at));
  }

  /** The first of the `flagged` positions, which are in the stream's order, by another order. */
  list(flagged: readonly number[], order: OutlierOrder): Outlier[] {
    const first = firstReadable(this.playback);
    const kept = new Set(this.kept.map(({ position }) => position));
    const known = flagged.filter((at) => at >= first || kept.has(at) || this.listed.has(at));
    const chosen = order === "latest" ? known.slice(-MOST_OUTLIERS).reverse() : this.highest(known);
    this.listed = new Map(chosen.map((at) => [at, this.rowAt(at)]));
    return [...this.listed.values()];
  }

  private highest(positions: readonly number[]): number[] {
    const { scores } = this;
    const sorted = Float32Array.from(positions, (at) => scores.scoreAt(at)).sort();
    const least = sorted.at(-MOST_OUTLIERS) ?? -Infinity;
    return positions
      .filter((at) => scores.scoreAt(at) >= least)
      .sort((a, b) => scores.scoreAt(b) - scores.scoreAt(a))
      .slice(0, MOST_OUTLIERS);
  }

  private rowAt(position: number): Outlier {
    const known = this.listed.get(position) ?? this.kept.find((one) => one.position === position);
    if (known) return known;
    const { run, log, live } = this.playback;
    const { dataset } = run;
    const rows = run.rowsAt(position, position + 1);
    const columns = unusualColumns(this.scores.scorerAt(position)!, run.read(rows), 0, run.input);
    return {
      position,
      row: (dataset.rows?.[rows[0]] ?? rows[0]) + (live?.skipped ?? 0),
      id: dataset.ids?.of(rows)[0],
      time: dataset.times?.of(rows)[0],
      cluster: log.labelAt(position),
      score: this.scores.scoreAt(position),
      columns: unusualColumnsText(columns, dataset),
      picture: picturesOf(dataset, rows),
    };
  }
}
