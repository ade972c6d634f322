import { summaryOf } from "../../data/summary.ts";
import { range } from "../../linalg/matrix.ts";
import { drive, type Work } from "../../linalg/work.ts";
import type { Run, RunResult } from "../../run/run.ts";
import type { Pictures } from "../snapshot.ts";
import { clusteringOf, type Clustering } from "./clustering.ts";
import {
  classesOf,
  describeClusters,
  picturesOf,
  measureClusters,
  type Description,
  type Measurements,
} from "./describe.ts";
import type { Categories, Cell, Field } from "./fields.ts";
import type { Findings } from "./findings.ts";
import { mapSamples, neighboursOf, type SampleMap } from "./map/sample-map.ts";
import type { Naming } from "./naming.ts";
import { RowTable, type LeadingFields, type RowQuery, type Values } from "./row-table.ts";

/** What the page holds of every sample: enough to colour and select them. The data stays in the worker. */
export interface Overview {
  fingerprint: string;
  labels: Int32Array;
  classes?: Categories;
  fileRows?: Int32Array;
  fields: Omit<Field, "source">[];
  leading: LeadingFields;
}

/** Some rows, with their cells in the fields that were asked for. */
export interface Rows {
  rows: Int32Array;
  fields: readonly number[];
  cells: Cell[][];
  pictures?: Pictures;
}

/** How many rows pass a query: in all and, unless it asks nothing of them, in each of the run's clusters. */
export interface Found {
  count: number;
  byCluster?: number[];
}

/** Answers the Clusters view about one result. The measurements and the map are made once, when first asked for. */
export class ClusterService {
  private readonly clustering: Clustering;
  private readonly table: RowTable;
  private readonly stop = new AbortController();
  private measured?: Promise<Measurements>;
  private mapped?: Promise<SampleMap>;
  private mapShare = 0;
  private finding?: AbortController;
  private found: Int32Array;

  constructor(
    private readonly run: Run,
    readonly result: RunResult,
    /** Where in a live stream the run's rows begin. */
    private readonly firstPosition = 0,
  ) {
    this.clustering = clusteringOf(run, result);
    this.table = new RowTable(this.clustering);
    this.found = range(0, run.dataset.samples);
  }

  /** Drops the work in hand, as its result is no longer the run's. */
  close(): void {
    this.stop.abort();
  }

  measurements(): Promise<Measurements> {
    return (this.measured ??= this.drive(measureClusters(this.clustering)));
  }

  map(): Promise<SampleMap> {
    return (this.mapped ??= this.drive(mapSamples(this.clustering, (share) => (this.mapShare = share))));
  }

  overview(): Overview {
    const { fingerprint, rows } = this.run.dataset;
    return {
      fingerprint,
      labels: this.result.labels,
      classes: classesOf(this.run.dataset),
      fileRows: rows,
      fields: this.table.fields.map(({ name, numeric, role }) => ({ name, numeric, role })),
      leading: this.table.leading,
    };
  }

  /** The table of rows goes by this naming from now on. */
  async describe(naming: Naming): Promise<Description> {
    this.table.rename(naming);
    return describeClusters(await this.measurements(), naming);
  }

  async findings(naming: Naming): Promise<Findings> {
    const { dataset, settings, choices, tunedWithLabels } = this.run;
    const { notes, scores, labels } = this.result;
    return {
      data: { name: dataset.name, summary: summaryOf(dataset), notes: dataset.notes },
      settings,
      choices,
      tunedWithLabels,
      notes,
      scores,
      description: describeClusters(await this.measurements(), naming),
      xy: await this.places(),
      labels,
      fileRows: dataset.rows,
    };
  }

  async places(): Promise<Float32Array> {
    return (await this.map()).xy;
  }

  mapProgress(): number {
    return this.mapShare;
  }

  values(field: number): Promise<Values> {
    return this.drive(this.table.values(field));
  }

  /** Settles which rows `page` counts through. It overtakes a search that is still under way. */
  async find(query: RowQuery): Promise<Found & { mask?: Uint8Array }> {
    this.finding?.abort();
    const { signal } = (this.finding = new AbortController());
    const { rows, mask } = await drive(this.table.find(query), { signal });
    signal.throwIfAborted();
    this.found = rows;
    const byCluster =
      mask && this.clustering.members.map((own) => own.reduce((all, row) => all + mask[row], 0));
    return { count: rows.length, byCluster, mask };
  }

  page(first: number, count: number, fields: readonly number[]): Promise<Rows> {
    return this.rows(this.found.slice(first, first + count), fields);
  }

  async rows(rows: Int32Array, fields: readonly number[]): Promise<Rows> {
    const cells = await this.drive(this.table.cells(rows, fields));
    return { rows, fields, cells, pictures: picturesOf(this.run.dataset, rows) };
  }

  /** The row itself, then its nearest others. */
  async neighbours(
    row: number,
    count: number,
    fields: readonly number[],
  ): Promise<Rows & { distances: number[] }> {
    const found = await this.drive(neighboursOf(this.clustering, await this.map(), row, count));
    const all = [{ row, distance: 0 }, ...found];
    const rows = await this.rows(
      Int32Array.from(all, (one) => one.row),
      fields,
    );
    return { ...rows, distances: all.map(({ distance }) => distance) };
  }

  /** Where in the stream a row came, which is how the Model view knows it. */
  positionOf(row: number): number {
    return this.firstPosition + this.run.rowsAt(0, this.run.dataset.samples).indexOf(row);
  }

  private drive<T>(work: Work<T>): Promise<T> {
    return drive(work, { signal: this.stop.signal });
  }
}

/** What the page may ask. */
export type Questions = Omit<ClusterService, "result" | "close" | "measurements" | "map">;
export type Answer<Name extends keyof Questions> = Awaited<ReturnType<Questions[Name]>>;
