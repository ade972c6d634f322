import type { Settings } from "../../run/settings.ts";
import type { Outcome } from "../job.ts";
import {
  columnsOf,
  measured,
  measuredRow,
  MEASURES,
  type LinesChart,
  type Measure,
  type ResultTable,
} from "../report.ts";
import { jobFor, qualities, type Results, type Setup, type Study } from "../study.ts";

type Graph = Settings["graph"];

const GRAPH_NAMES: Record<Graph, string> = { codes: "code graph", atoms: "sample–atom graph" };

/** The two graphs want different codes, so both are run, the recipe's first. */
function graphsOf({ survey: { settings }, coarse }: Setup): Graph[] {
  return coarse ? [settings.graph] : [settings.graph, settings.graph === "codes" ? "atoms" : "codes"];
}

function penaltiesOf({ survey }: Setup): number[] {
  return survey.penalties ?? [];
}

function job({ survey }: Setup, graph: Graph, lambda1: number) {
  return jobFor(survey, { graph, lambda1 });
}

export const sparsityStudy: Study = {
  title: "What ℓ0 buys",
  summary:
    "Quality, time and storage against the non-zeros in a code, as λ1 rises from 0, which gives ridge codes, until a handful are left.",
  seeds: 3,
  whenCoarse: "only the recipe's own graph is run",
  survey: { penalties: true },
  jobs: (setup) =>
    graphsOf(setup).flatMap((graph) => penaltiesOf(setup).map((lambda1) => job(setup, graph, lambda1))),
  report(setup, results) {
    const [quality] = qualities(setup.survey);
    const { settings } = setup.survey;
    return {
      tables: [table(setup, results)],
      charts: ([quality, "seconds", "codeBytes"] as const).map((measure) => chart(setup, results, measure)),
      notes: [
        ...graphsOf(setup).flatMap((graph) => finding(setup, results, graph) ?? []),
        "Bytes are what one code would take to store: 4 for each atom, or 6 for each non-zero with its place, whichever is less.",
        `Only λ1 and the graph change. The other settings were chosen for the ${GRAPH_NAMES[settings.graph]} at λ1 = ${settings.lambda1}.`,
        ...(settings.dimension
          ? [
              "The refinement follows every run and can hide what the codes do. Set Refined dimension to 0 to see them alone.",
            ]
          : []),
      ],
    };
  },
};

function table(setup: Setup, results: Results): ResultTable {
  const measures: Measure[] = ["nonZeros", "codeBytes", qualities(setup.survey)[0], "seconds"];
  return {
    name: "sparsity",
    title: "Runs by λ1",
    caption: "Final labels; seconds are compute time on one core.",
    corner: "Run",
    columns: columnsOf(measures),
    rows: graphsOf(setup).flatMap((graph) =>
      penaltiesOf(setup).map((lambda1) =>
        measuredRow(
          `${GRAPH_NAMES[graph]}, λ1 = ${lambda1}`,
          results.of(job(setup, graph, lambda1)),
          measures,
        ),
      ),
    ),
  };
}

function chart(setup: Setup, results: Results, measure: Measure): LinesChart {
  const { short, label } = MEASURES[measure];
  // The graph has no bearing on the codes.
  const graphs = graphsOf(setup).slice(0, measure === "codeBytes" ? 1 : undefined);
  const pointOf = (outcomes: Outcome[]) => {
    const x = measured(outcomes, "nonZeros")?.mean;
    return x ? { x, y: measured(outcomes, measure) } : [];
  };
  const lines = graphs.map((graph) => ({
    name: measure === "codeBytes" ? "either graph" : GRAPH_NAMES[graph],
    color: measure === "codeBytes" ? -1 : Number(graph === "atoms"),
    dots: true,
    points: penaltiesOf(setup)
      .flatMap((lambda1) => pointOf(results.of(job(setup, graph, lambda1))))
      .reverse(),
  }));
  const places = lines.flatMap(({ points }) => points.map(({ x }) => x));
  return {
    kind: "lines",
    name: `sparsity-${measure}`,
    title: `${short} against non-zeros`,
    caption: "Ridge codes are at the right end.",
    x: {
      label: "Non-zeros in a code",
      log: true,
      domain: [Math.min(...places) / 1.2, Math.max(...places) * 1.2],
    },
    y: { label },
    lines,
  };
}

/** The points of quality that count as no loss. */
const TOLERANCE = 1;

/** The study's answer in words, once every λ1 has a result. */
function finding(setup: Setup, results: Results, graph: Graph): string | undefined {
  const [quality] = qualities(setup.survey);
  const runs = penaltiesOf(setup).map((lambda1) => {
    const outcomes = results.of(job(setup, graph, lambda1));
    const [value, nonZeros] = [quality, "nonZeros" as const].map(
      (measure) => measured(outcomes, measure)?.mean ?? NaN,
    );
    return { value, nonZeros };
  });
  if (runs.length < 2 || runs.some(({ value }) => Number.isNaN(value))) return undefined;
  const [ridge, ...sparse] = runs;
  const best = sparse.reduce((a, b) => (b.value > a.value ? b : a));
  const sparsest = sparse.findLast(({ value }) => value >= ridge.value - TOLERANCE);
  const shown = ({ value, nonZeros }: typeof ridge) =>
    `${value.toFixed(1)} % with ${nonZeros.toFixed(0)} non-zeros`;
  const kept = sparsest
    ? `The sparsest that lose at most one point have ${sparsest.nonZeros.toFixed(0)}.`
    : "All the sparse codes lose more than one point.";
  return `${MEASURES[quality].short} on the ${GRAPH_NAMES[graph]}: ridge codes reach ${shown(ridge)}, and the best sparse codes ${shown(best)}. ${kept}`;
}
