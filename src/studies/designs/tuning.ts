import type { Job } from "../job.ts";
import {
  columnsOf,
  isMostlyEmpty,
  measured,
  measuredRow,
  MEASURES,
  type GridChart,
  type Measure,
  type Stop,
} from "../report.ts";
import { jobFor, qualities, type Results, type Setup, type Study } from "../study.ts";

/** The paper's grid: λ1 ∈ {1e-5, 5e-5, …, 1} and λ2 ∈ {2⁻⁷, …, 2⁷}. */
const LAMBDA1 = ["1e-5", "5e-5", "1e-4", "5e-4", "0.001", "0.005", "0.01", "0.05", "0.1", "0.5", "1"].map(
  (name) => ({ value: Number(name), name }),
);
const LAMBDA2 = "⁻⁷ ⁻⁶ ⁻⁵ ⁻⁴ ⁻³ ⁻² ⁻¹ ⁰ ¹ ² ³ ⁴ ⁵ ⁶ ⁷"
  .split(" ")
  .map((power, i) => ({ value: 2 ** (i - 7), name: `2${power}` }));

interface Cell {
  lambda1: Stop;
  lambda2: Stop;
  job: Job;
  /** 0 on the grid of every other value, and higher between. */
  fineness: number;
}

/** The highest λ1 is the top row. */
function gridOf({ survey, coarse }: Setup): { rows: Stop[]; columns: Stop[]; cells: Cell[] } {
  const [rows, columns] = [LAMBDA1.toReversed(), LAMBDA2].map((stops) =>
    stops.filter((_, i) => !coarse || i % 2 === 0),
  );
  const cells = rows.flatMap((lambda1, i) =>
    columns.map((lambda2, j) => ({
      lambda1,
      lambda2,
      job: jobFor(survey, { lambda1: lambda1.value, lambda2: lambda2.value }, "cell"),
      fineness: (i % 2) + (j % 2),
    })),
  );
  return { rows, columns, cells };
}

export const tuningStudy: Study = {
  title: "λ1 × λ2",
  summary:
    "Quality over the paper's grid of the two penalties. The stream and its dictionaries are computed once and serve every cell.",
  inPaper: "the tuning figure",
  seeds: 1,
  whenCoarse: "only every other value of the grid is run",
  // Every other value comes first, so that the whole picture shows early.
  jobs: (setup) =>
    gridOf(setup)
      .cells.sort((a, b) => a.fineness - b.fineness)
      .map(({ job }) => job),
  report(setup, results) {
    const measures = qualities(setup.survey);
    const ranked = gridOf(setup)
      .cells.map((cell) => ({ ...cell, value: measured(results.of(cell.job), measures[0])?.mean ?? NaN }))
      .filter(({ value }) => !Number.isNaN(value))
      .sort((a, b) => b.value - a.value);
    const places = { Best: 0, Median: ranked.length >> 1, Worst: ranked.length - 1 };
    const rows = Object.entries(places).map(([name, place]) => {
      const cell: Cell | undefined = ranked[place];
      const where = cell ? `: λ1 = ${cell.lambda1.name}, λ2 = ${cell.lambda2.value}` : "";
      const empty = cell && isMostlyEmpty(emptinessOf(cell, results)) ? " (most codes all zero)" : "";
      return measuredRow(name + where + empty, cell ? results.of(cell.job) : [], measures);
    });
    const caption = `Cells ranked by ${MEASURES[measures[0]].short}.${setup.survey.classes ? " Picking the best one uses the true labels." : ""}`;
    return {
      tables: [
        {
          name: "tuning",
          title: "How much tuning matters",
          caption,
          corner: "Cell",
          columns: columnsOf(measures),
          rows,
        },
      ],
      charts: measures.map((measure) => chart(setup, results, measure)),
      notes: [],
    };
  },
};

function emptinessOf({ job }: Cell, results: Results): { emptyCodes?: number } {
  return { emptyCodes: measured(results.of(job), "emptyCodes")?.mean };
}

function chart(setup: Setup, results: Results, measure: Measure): GridChart {
  const { rows, columns, cells } = gridOf(setup);
  const { short, label } = MEASURES[measure];
  return {
    kind: "grid",
    name: `tuning-${measure}`,
    title: `${short} over λ1 and λ2`,
    caption:
      "The best cell is framed. In hatched cells most codes are all zero, so samples go by their nearest atom.",
    label,
    x: { label: "λ2", stops: columns },
    y: { label: "λ1", stops: rows },
    cells: cells.map((cell) => ({
      value: measured(results.of(cell.job), measure),
      ...emptinessOf(cell, results),
      overrides: results.repeat(cell.job),
    })),
  };
}
