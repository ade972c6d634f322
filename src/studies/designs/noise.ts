import type { MethodId } from "../../run/settings.ts";
import type { Job } from "../job.ts";
import { measured, MEASURES, type LinesChart, type Measure, type ResultTable } from "../report.ts";
import { jobFor, qualities, type Setup, type Study } from "../study.ts";
import { fairnessNotes, markedLine, markedName } from "./by-method.ts";

const KINDS = [
  { noise: "salt-and-pepper", name: "salt and pepper", level: "Values replaced (%)" },
  { noise: "speckle", name: "speckle", level: "Variance (%)" },
] as const;
type Kind = (typeof KINDS)[number];

function percentsOf({ coarse }: Setup): number[] {
  return coarse ? [0, 10, 20] : [0, 5, 10, 15, 20];
}

/** Both kinds share the clean run. */
function job({ survey }: Setup, method: MethodId, { noise }: Kind, percent: number): Job {
  // What auto chose on the clean data stands, but each run looks for impulses in its own samples.
  const { repairImpulses } = survey.given;
  return jobFor(survey, {
    method,
    noise: percent ? noise : "none",
    noiseLevel: percent / 100,
    repairImpulses,
  });
}

export const noiseStudy: Study = {
  title: "Noise",
  summary:
    "Quality as salt-and-pepper and speckle noise rise from 0 to 20 %. The settings stay those for clean data.",
  inPaper: "the robustness figure",
  seeds: 3,
  methods: ["oensc-b", "oensc-s", "olrsc", "tssrc", "kmeans"],
  whenCoarse: "only every other level is run",
  jobs: (setup) =>
    KINDS.flatMap((kind) =>
      percentsOf(setup).flatMap((percent) =>
        setup.methods.map((method) => job(setup, method, kind, percent)),
      ),
    ),
  report(setup, results) {
    const percents = percentsOf(setup);
    const measures = qualities(setup.survey);
    const series = (method: MethodId, kind: Kind, measure: Measure) =>
      percents.map((percent) => measured(results.of(job(setup, method, kind, percent)), measure));
    const chart = (kind: Kind, measure: Measure): LinesChart => ({
      kind: "lines",
      name: `${kind.noise}-${measure}`,
      title: `${MEASURES[measure].short} under ${kind.name}`,
      caption: "",
      x: { label: kind.level, ticks: percents, domain: [0, 20] },
      y: { label: MEASURES[measure].label },
      lines: setup.methods.map((method) => ({
        ...markedLine(setup, method),
        dots: true,
        points: series(method, kind, measure).map((y, i) => ({ x: percents[i], y })),
      })),
    });
    const main = MEASURES[measures[0]];
    const table = (kind: Kind): ResultTable => ({
      name: kind.noise,
      title: `${main.short} by level of ${kind.name}`,
      caption: `${main.label} of the final labels.`,
      corner: "Method",
      columns: percents.map((percent) => ({ ...main, label: `${percent} %` })),
      rows: setup.methods.map((method) => ({
        label: markedName(setup, method),
        cells: series(method, kind, measures[0]),
      })),
    });
    return {
      tables: KINDS.map(table),
      charts: measures.flatMap((measure) => KINDS.map((kind) => chart(kind, measure))),
      notes: [
        "Salt and pepper sets a share of the values to the lowest or highest value. Speckle multiplies each value by 1 + e, with e uniform.",
        ...(setup.survey.settings.recipe === "auto" && setup.survey.given.repairImpulses === undefined
          ? [
              "Where auto finds impulses in pictures, it repairs them for every method alike. --no-repair-impulses shows the methods without that.",
            ]
          : []),
        ...fairnessNotes(setup),
      ],
    };
  },
};
