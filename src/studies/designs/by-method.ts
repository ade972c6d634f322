import { isOurs, methodCost, METHODS } from "../../run/methods.ts";
import type { MethodId, Settings } from "../../run/settings.ts";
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
import { jobFor, methodLine, qualities, settingsFor, type Setup } from "../study.ts";

// The parts that the studies which set methods side by side have in common.

export type ByMethod = (method: MethodId) => Outcome[];

function settingsOf({ survey }: Setup, method: MethodId): Settings {
  return settingsFor(survey, jobFor(survey, { method }).overrides);
}

/** Whether our methods get the subspace refinement here, beside methods that do not. */
function refinesOnlyOurs({ survey, methods }: Setup): boolean {
  return survey.settings.dimension > 0 && methods.some(isOurs) && !methods.every(isOurs);
}

/** A method's name, marked where it does not get the same steps or the same samples as the others. */
export function markedName(setup: Setup, method: MethodId): string {
  const { name } = METHODS[method];
  if (isOurs(method)) return refinesOnlyOurs(setup) ? `${name} + refinement` : name;
  const shape = { samples: setup.samples, features: setup.survey.features };
  return methodCost(settingsOf(setup, method), shape).subsample ? `${name} (subsample)` : name;
}

export function markedLine(setup: Setup, method: MethodId): ReturnType<typeof methodLine> {
  return { ...methodLine(method), name: markedName(setup, method) };
}

const GRAPHS = {
  atoms: "the sample–atom graph",
  codes: "the code graph",
  raw: "the raw affinity",
  scaled: "the scaled affinity",
  svd: "the SVD affinity",
};

/** Each graph that is clustered, with the methods that use it. */
export function graphsInUse(setup: Setup): string[] {
  const users = new Map<string, string[]>();
  for (const method of setup.methods) {
    const { graph, affinity, start, olrscLabels } = settingsOf(setup, method);
    const byKMeans = method === "kmeans" || (method === "olrsc" && olrscLabels === "kmeans");
    if (isOurs(method) ? start !== "codes" : byKMeans) continue;
    const name = GRAPHS[isOurs(method) ? graph : affinity];
    users.set(name, [...(users.get(name) ?? []), METHODS[method].name]);
  }
  return Array.from(users, ([graph, names]) => `${graph} for ${names.join(", ")}`);
}

/** What differs between the methods after their codes. */
export function fairnessNotes(setup: Setup): string[] {
  const graphs = graphsInUse(setup);
  return [
    ...(refinesOnlyOurs(setup)
      ? [
          "Rows marked “+ refinement” end with our subspace refinement, which the compared methods do not get. For a like comparison, set Refined dimension to 0 (--dimension 0).",
        ]
      : []),
    ...(graphs.length > 1
      ? [
          `The graph that is clustered: ${graphs.join("; ")}. Setting Graph to codes (--graph codes) gives all of them the code graph.`,
        ]
      : []),
  ];
}

export function methodTable(
  setup: Setup,
  outcomes: ByMethod,
  more: Measure[] = [],
): Pick<ResultTable, "corner" | "columns" | "rows"> {
  const { survey, methods } = setup;
  const windowed = methods.some((method) => measured(outcomes(method), "windowAcc"));
  const measures: Measure[] = [
    ...qualities(survey),
    ...(windowed ? (["windowAcc", "windowPurity"] as const) : []),
    "seconds",
    ...more,
  ];
  return {
    corner: "Method",
    columns: columnsOf(measures),
    rows: methods.map((method) => measuredRow(markedName(setup, method), outcomes(method), measures)),
  };
}

/** What sets the methods apart, and what each one's first run had to say of its result. */
export function methodNotes(setup: Setup, outcomes: ByMethod): string[] {
  const own = setup.methods.flatMap((method) => {
    const { name } = METHODS[method];
    return (outcomes(method)[0]?.notes ?? []).map((note) =>
      note.includes(name) ? note : `${name}: ${note}`,
    );
  });
  return [...fairnessNotes(setup), ...own];
}

/** k-means has no coefficients. */
export function coefficientCharts(setup: Setup, outcomes: ByMethod): CoefficientsChart[] {
  const { survey, methods } = setup;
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
          ? `${MEASURES[quality].short} ${value} %${isOurs(method) && refinesOnlyOurs(setup) ? " after refinement" : ""}; ${share} % of the weight in the blocks.`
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
