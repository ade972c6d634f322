import { mean, sum } from "../linalg/elementwise.ts";
import type { MethodId, Overrides } from "../run/settings.ts";
import type { Coefficients, Measures, Outcome } from "./job.ts";

/** A value over the seeds that have ended. One seed gives no deviation. */
export interface Stat {
  mean: number;
  sd?: number;
  /** It is printed with a star, which the caption explains. */
  starred?: boolean;
}

export interface Column {
  label: string;
  digits: number;
  /** Its best value is set in bold. */
  best?: "highest" | "lowest";
  /** The figures are the paper's, not measured here. */
  published?: boolean;
}

export interface Row {
  label: string;
  /** Undefined where there is no value, or none yet. */
  cells: (Stat | undefined)[];
}

interface Part {
  /** Names its files. */
  name: string;
  title: string;
  caption: string;
}

export interface ResultTable extends Part {
  /** The heading over the rows' labels. */
  corner: string;
  columns: Column[];
  rows: Row[];
}

export interface Axis {
  label: string;
  log?: boolean;
  domain?: readonly [number, number];
  ticks?: readonly number[];
}

export interface Line {
  name: string;
  /** A method's line has the same colour and dash in every figure. */
  method?: MethodId;
  /** For any other line, its place in the palette; a negative one is grey. */
  color?: number;
  dashed?: boolean;
  dots?: boolean;
  points: { x: number; y?: Stat }[];
}

export interface LinesChart extends Part {
  kind: "lines";
  x: Axis;
  y: Axis;
  lines: Line[];
}

/** One measure for named rows, with a dot for each series. */
export interface DotsChart extends Part {
  kind: "dots";
  label: string;
  series: { name: string; hollow?: boolean }[];
  rows: Row[];
}

/** A value on a grid's axis. */
export interface Stop {
  value: number;
  name: string;
}

export interface GridChart extends Part {
  kind: "grid";
  label: string;
  x: { label: string; stops: Stop[] };
  y: { label: string; stops: Stop[] };
  /** By rows. */
  cells: GridCell[];
}

export interface GridCell {
  value?: Stat;
  /** The percentage of its codes that are all zero. */
  emptyCodes?: number;
  /** They repeat the cell's run of the first seed. */
  overrides: Overrides;
}

/** Such a cell shows what the nearest atom can do, and little of what its penalties do. */
export function isMostlyEmpty({ emptyCodes = 0 }: Pick<GridCell, "emptyCodes">): boolean {
  return emptyCodes > 50;
}

export interface CoefficientsChart extends Part {
  kind: "coefficients";
  coefficients?: Coefficients;
  /** What the samples are sorted by. */
  groupedBy: string;
}

export type Chart = LinesChart | DotsChart | GridChart | CoefficientsChart;

/** A study's results so far, as data. src/figures draws the charts. */
export interface Report {
  tables: ResultTable[];
  charts: Chart[];
  notes: string[];
}

export type Measure = keyof Measures;

export const MEASURES: Readonly<Record<Measure, Column & { short: string; factor: number }>> = {
  acc: { short: "ACC", label: "ACC (%)", factor: 100, digits: 1, best: "highest" },
  nmi: { short: "NMI", label: "NMI (%)", factor: 100, digits: 1, best: "highest" },
  purity: { short: "Purity", label: "Purity (%)", factor: 100, digits: 1, best: "highest" },
  agreement: { short: "Agreement", label: "Agreement (%)", factor: 100, digits: 1, best: "highest" },
  windowAcc: { short: "ACC by window", label: "ACC by window (%)", factor: 100, digits: 1 },
  windowPurity: { short: "Purity by window", label: "Purity by window (%)", factor: 100, digits: 1 },
  seconds: { short: "Seconds", label: "Seconds", factor: 1, digits: 2, best: "lowest" },
  updates: { short: "Updates", label: "Updates", factor: 1, digits: 0 },
  nonZeros: { short: "Non-zeros", label: "Non-zeros", factor: 1, digits: 1 },
  codeBytes: { short: "Storage", label: "Bytes a code", factor: 1, digits: 0 },
  emptyCodes: { short: "All-zero codes", label: "All-zero codes (%)", factor: 100, digits: 0 },
};

/** The mean and the sample standard deviation. */
function statOf(values: readonly number[]): Stat | undefined {
  if (values.length === 0) return undefined;
  const centre = mean(values);
  if (values.length === 1) return { mean: centre };
  return {
    mean: centre,
    sd: Math.sqrt(sum(values.map((value) => (value - centre) ** 2)) / (values.length - 1)),
  };
}

/** A measure over seeds, in the unit of its label. */
export function measured(outcomes: readonly Outcome[], measure: Measure): Stat | undefined {
  const values = outcomes.flatMap(({ measures }) => measures[measure] ?? []);
  return statOf(values.map((value) => value * MEASURES[measure].factor));
}

export function measuredRow(label: string, outcomes: readonly Outcome[], measures: readonly Measure[]): Row {
  return { label, cells: measures.map((measure) => measured(outcomes, measure)) };
}

export function columnsOf(measures: readonly Measure[]): Column[] {
  return measures.map((measure) => MEASURES[measure]);
}

export function exactly(value: number | undefined): Stat | undefined {
  return value === undefined ? undefined : { mean: value };
}
