import { ENGINE_OPTIONS } from "../../engine/options.ts";
import { METHODS } from "../../run/methods.ts";
import { SETTINGS, type Overrides, type Settings } from "../../run/settings.ts";
import type { Job } from "../job.ts";
import type { Survey } from "../jobs/survey.ts";
import { PUBLISHED_ABLATION, PUBLISHED_SCORES, publishedColumn } from "../published.ts";
import {
  columnsOf,
  exactly,
  measured,
  measuredRow,
  MEASURES,
  type Measure,
  type Report,
  type ResultTable,
} from "../report.ts";
import { jobFor, qualities, settingsFor, type Results, type Study } from "../study.ts";

const TERMS: [string, Overrides][] = [
  ["Both terms", {}],
  ["No ℓ2 term (λ2 = 0)", { lambda2: 0 }],
  ["No ℓ0 term (λ1 = 0)", { lambda1: 0 }],
];

type Option = keyof typeof ENGINE_OPTIONS;

/** Steps follow the data's way through the engine; within a group, the order of the declarations. */
const GROUPS = ["Features", "Model", "Labels", "Stream"];
/** Options that mean little alone, and the one whose step they join. */
const JOINS: Partial<Record<Option, Option>> = {
  bins: "cells",
  filters: "cells",
  center: "components",
  lambda2: "lambda1",
  graph: "lambda1",
  neighbours: "lambda1",
  extraEigenvectors: "lambda1",
  power: "positive",
};

export interface Step {
  label: string;
  /** All the steps up to this one. */
  overrides: Overrides;
}

/** From the paper's pipeline to the improved settings, one difference at a time. */
export function stepsOf(survey: Survey): Step[] {
  const { given, chosen, improved = survey.settings } = survey;
  let overrides: Overrides = {
    ...given,
    clusters: chosen.clusters ?? given.clusters,
    recipe: "paper",
    method: "oensc",
  };
  const paper = settingsFor(survey, overrides);
  const place = (option: Option) => GROUPS.indexOf(ENGINE_OPTIONS[option].group);
  const differing = (Object.keys(ENGINE_OPTIONS) as Option[])
    .filter((option) => option !== "clusters" && option !== "start" && paper[option] !== improved[option])
    .sort((a, b) => place(a) - place(b));
  const together = new Map<string, Option[]>();
  for (const option of differing) {
    const step = ENGINE_OPTIONS[option].group === "Stream" ? "Stream" : (JOINS[option] ?? option);
    together.set(step, [...(together.get(step) ?? []), option]);
  }
  const steps = [{ label: "The paper's OENSC", overrides }];
  const add = (label: string, changes: Overrides) =>
    steps.push({ label: `+ ${label}`, overrides: (overrides = { ...overrides, ...changes }) });
  for (const options of together.values()) {
    add(
      options.map((option) => describe(option, improved)).join(", "),
      Object.fromEntries(options.map((option) => [option, improved[option]])),
    );
  }
  if (improved.method !== "oensc")
    add(`${METHODS[improved.method].name}'s updates`, { method: improved.method });
  return steps;
}

function describe(option: Option, settings: Settings): string {
  const label = SETTINGS[option].label.replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase());
  const value = settings[option];
  if (typeof value === "boolean") return value ? label : `no ${label}`;
  return `${label} = ${typeof value === "number" ? Number(value.toPrecision(6)) : value}`;
}

const STARTS = ["codes", "kmeans"] as const;

function stepJob({ overrides }: Step, start: (typeof STARTS)[number]): Job {
  return { kind: "run", overrides: { ...overrides, start } };
}

export const ablationStudy: Study = {
  title: "Ablation",
  summary:
    "The model without its ℓ0 or its ℓ2 term; then our own steps added one at a time, each also with k-means in place of the codes.",
  inPaper: "the ablation table",
  leadsWith: "tables",
  seeds: 3,
  whenCoarse: "k-means takes the place of the codes only at the last step",
  survey: { improved: true },
  jobs: ({ survey, coarse }) => [
    ...TERMS.map(([, changes]) => jobFor(survey, changes)),
    ...stepsOf(survey).flatMap((step, i, steps) =>
      STARTS.slice(0, coarse && i < steps.length - 1 ? 1 : 2).map((start) => stepJob(step, start)),
    ),
  ],
  report({ survey }, results) {
    const { tables, charts, notes } = stepsReport(survey, results);
    return { tables: [termsTable(survey, results), ...tables], charts, notes };
  },
};

function termsTable(survey: Survey, results: Results): ResultTable {
  const measures: Measure[] = [...qualities(survey), "nonZeros", "seconds"];
  const printed = survey.classes && PUBLISHED_ABLATION[survey.id ?? ""];
  return {
    name: "terms",
    title: "The two penalties",
    caption: `${METHODS[survey.settings.method].name}, with the other penalty left as it is.${printed ? " The published figures are for OENSC-S." : ""}`,
    corner: "Model",
    columns: [...columnsOf(measures), ...(printed ? PUBLISHED_SCORES.map(publishedColumn) : [])],
    rows: TERMS.map(([label, changes], i) => {
      const { cells } = measuredRow(label, results.of(jobFor(survey, changes)), measures);
      return { label, cells: [...cells, ...(printed?.[i].map(exactly) ?? [])] };
    }),
  };
}

function stepsReport(survey: Survey, results: Results): Report {
  const steps = stepsOf(survey);
  const measures: Measure[] = [...qualities(survey), "seconds"];
  const [main] = measures;
  const both = (step: Step) => STARTS.map((start) => measured(results.of(stepJob(step, start)), main));
  const recipe = survey.improved?.recipe;
  const caption = `Each row adds to the one above, from the recipe paper to the recipe ${recipe}.`;
  const { short, label } = MEASURES[main];
  return {
    tables: [
      {
        name: "steps",
        title: "Our steps",
        caption,
        corner: "Step",
        columns: [...columnsOf(measures), { ...MEASURES[main], label: `${short} with k-means (%)` }],
        rows: steps.map((step) => ({
          label: step.label,
          cells: [...measuredRow("", results.of(stepJob(step, "codes")), measures).cells, both(step)[1]],
        })),
      },
    ],
    charts: [
      {
        kind: "dots",
        name: `steps-${main}`,
        title: `${short} step by step`,
        caption: "The gap between the two dots of a row is what the codes add.",
        label,
        series: [{ name: "from the codes" }, { name: "k-means in their place" }],
        rows: steps.map((step) => ({ label: step.label, cells: both(step) })),
      },
    ],
    notes: [
      "A step's gain depends on the steps before it, and the settings between the two recipes were not tuned.",
      ...(recipe === "best" ? ["Both recipes were tuned on this data with its true labels."] : []),
    ],
  };
}
