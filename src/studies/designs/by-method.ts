import { METHODS } from "../../run/methods.ts";
import type { MethodId } from "../../run/settings.ts";
import type { Outcome } from "../job.ts";
import {
  columnsOf,
  measured,
  measuredRow,
  MEASURES,
  type CoefficientsChart,
  type Measure,
  type ResultTable,
} from "../report.ts";
import { qualities, type Setup } from "../study.ts";

// The parts that the studies which set methods side by side have in common.

export type ByMethod = (method: MethodId) => Outcome[];

export function methodTable(
  { survey, methods }: Setup,
  outcomes: ByMethod,
  more: Measure[] = [],
): Pick<ResultTable, "corner" | "columns" | "rows"> {
  const windowed = methods.some((method) => measured(outcomes(method), "windowAcc"));
  const measures: Measure[] = [
    ...qualities(survey),
    ...(windowed ? (["windowAcc"] as const) : []),
    "seconds",
    ...more,
  ];
  return {
    corner: "Method",
    columns: columnsOf(measures),
    rows: methods.map((method) => measuredRow(METHODS[method].name, outcomes(method), measures)),
  };
}

/** What each method's first run had to say of its result. */
export function methodNotes({ methods }: Setup, outcomes: ByMethod): string[] {
  return methods.flatMap((method) => {
    const { name } = METHODS[method];
    return (outcomes(method)[0]?.notes ?? []).map((note) =>
      note.includes(name) ? note : `${name}: ${note}`,
    );
  });
}

/** k-means has no coefficients. */
export function coefficientCharts({ survey, methods }: Setup, outcomes: ByMethod): CoefficientsChart[] {
  const [quality] = qualities(survey);
  return methods
    .filter((method) => method !== "kmeans")
    .map((method) => {
      const coefficients = outcomes(method)[0]?.coefficients;
      const value = measured(outcomes(method), quality)?.mean.toFixed(1);
      const share = coefficients && (100 * coefficients.share).toFixed(0);
      return {
        kind: "coefficients",
        name: `coefficients-${method}`,
        title: METHODS[method].name,
        caption: coefficients
          ? `${MEASURES[quality].short} ${value} %; ${share} % of the weight in the blocks.`
          : "",
        coefficients,
        groupedBy: survey.classes ? "class" : "cluster",
      };
    });
}

export function sortingNote({ survey }: Setup, shown: string): string {
  const samples = survey.classes ? "true class" : "the cluster they were given, which flatters any result";
  return `The heatmaps show ${shown}, sorted by ${samples}. Where the rows are atoms, each stands with the group that uses it most, and at most the 300 most used are drawn.`;
}
