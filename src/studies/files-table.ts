import type { Scores } from "../engine/metrics.ts";
import { mean, quantile } from "../linalg/elementwise.ts";
import { METHODS } from "../run/methods.ts";
import type { MethodId } from "../run/settings.ts";
import type { Column, ResultTable } from "./report.ts";

/** One run on one of many files. */
export interface FileRun extends Partial<Scores> {
  file: string;
  method: MethodId;
  seed: number;
  samples: number;
  clusters: number;
  seconds: number;
}

type Measure = Column & { of(run: FileRun): number | undefined };

const percent = (share?: number) => (share === undefined ? undefined : 100 * share);
const ERROR: Measure = {
  label: "Error (%)",
  digits: 2,
  of: ({ acc }) => percent(acc === undefined ? acc : 1 - acc),
};
const SAMPLES: Measure = { label: "Samples", digits: 0, of: ({ samples }) => samples };
const OF_ONE_METHOD: readonly Measure[] = [
  SAMPLES,
  { label: "Clusters", digits: 1, of: ({ clusters }) => clusters },
  ERROR,
  { label: "ACC (%)", digits: 2, of: ({ acc }) => percent(acc) },
  { label: "NMI (%)", digits: 2, of: ({ nmi }) => percent(nmi) },
  { label: "Seconds", digits: 2, of: ({ seconds }) => seconds },
];

/** A row for each file, averaged over its seeds, then the mean and the median of those rows. */
export function filesTable(runs: readonly FileRun[]): ResultTable {
  const methods = [...new Set(runs.map(({ method }) => method))];
  const errorOf = (method: MethodId): Measure => ({
    ...ERROR,
    label: `${METHODS[method].name} error (%)`,
    of: (run) => (run.method === method ? ERROR.of(run) : undefined),
  });
  const measures = (methods.length > 1 ? [SAMPLES, ...methods.map(errorOf)] : OF_ONE_METHOD).filter(
    ({ of }) => runs.some((run) => of(run) !== undefined),
  );
  const summary = (values: (number | undefined)[], centre: (known: Float64Array) => number) => {
    const known = Float64Array.from(values.filter((value) => value !== undefined));
    return known.length > 0 ? { mean: centre(known) } : undefined;
  };
  const rows = [...new Set(runs.map(({ file }) => file))].map((label) => {
    const own = runs.filter(({ file }) => file === label);
    return { label, cells: measures.map(({ of }) => summary(own.map(of), mean)) };
  });
  const closing = Object.entries({ Mean: mean, Median: (values: Float64Array) => quantile(values, 0.5) }).map(
    ([label, centre]) => ({
      label,
      cells: measures.map((_, j) =>
        summary(
          rows.map(({ cells }) => cells[j]?.mean),
          centre,
        ),
      ),
    }),
  );
  return {
    name: "files",
    title: "File by file",
    caption: "Final labels; the error is 100 less the ACC.",
    corner: "File",
    columns: measures.map(({ label, digits }) => ({ label, digits })),
    rows: [...rows, ...closing],
  };
}
