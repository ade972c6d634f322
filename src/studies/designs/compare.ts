import { METHODS } from "../../run/methods.ts";
import type { CurvePoint } from "../job.ts";
import { MEASURES, type LinesChart } from "../report.ts";
import { jobFor, qualities, type Results, type Setup, type Study } from "../study.ts";
import {
  coefficientCharts,
  markedLine,
  methodNotes,
  methodTable,
  sortingNote,
  type ByMethod,
} from "./by-method.ts";

/** The time axis turns logarithmic once the slowest method takes this many times as long as the fastest. */
const WIDE_SPREAD = 10;

/** The Compare tab: one seed of each method, watched as it runs. */
export const comparison: Study = {
  title: "Compare",
  summary: "The methods you pick run on the same stream.",
  inPaper: "the figure of ACC against running time",
  methods: ["oensc-b", "oensc", "oensc-s"],
  budget: { seconds: 12, samples: 10_000 },
  survey: { drift: true },
  jobs: ({ survey, methods }) => methods.map((method) => jobFor(survey, { method }, "follow")),
  report(setup, results) {
    const outcomes: ByMethod = (method) => results.of(jobFor(setup.survey, { method }, "follow"));
    const batch = setup.methods
      .filter((method) => METHODS[method].family === "batch")
      .map((method) => METHODS[method].name);
    const silent = setup.methods.filter(
      (method) => METHODS[method].family === "online" && outcomes(method)[0]?.curve?.length === 0,
    );
    return {
      tables: [
        {
          name: "comparison",
          title: "Final labels",
          caption: "A second pass over all samples with each method's last model.",
          ...methodTable(setup, outcomes, ["updates"]),
        },
      ],
      charts: [
        curves(setup, results, "seconds"),
        curves(setup, results, "position"),
        ...coefficientCharts(setup, outcomes),
      ],
      notes: [
        ...(batch.length
          ? [`Batch methods give no labels on arrival, so they have no curve: ${batch.join(", ")}.`]
          : []),
        ...silent.map(
          (method) => `${METHODS[method].name} has no curve, as the stream ended before it had a model.`,
        ),
        sortingNote(setup, "the stream's last 300 samples"),
        ...methodNotes(setup, outcomes),
      ],
    };
  },
};

function arriving({ survey: { id, settings } }: Setup): boolean {
  return (
    settings.order === "arriving" ||
    (id === "subspaces" && settings.order === "file" && settings.scenario === "arriving")
  );
}

function curves(setup: Setup, results: Results, against: "seconds" | "position"): LinesChart {
  const { survey, methods } = setup;
  const { short } = MEASURES[qualities(survey)[0]];
  const timed = against === "seconds";
  const point = (at: CurvePoint) => ({ x: at[against], y: { mean: 100 * at.value } });
  const lines = methods
    .filter((method) => METHODS[method].family !== "batch")
    .map((method) => ({
      ...markedLine(setup, method),
      points: (results.curveOf(jobFor(survey, { method }, "follow")) ?? []).map(point),
    }));
  const ends = lines.flatMap(({ points }) => points.at(-1)?.x ?? []);
  return {
    kind: "lines",
    name: timed ? "by-time" : "by-sample",
    title: `${short} against ${timed ? "time" : "samples"}`,
    caption:
      !timed && arriving(setup)
        ? `The curves begin low: all ${survey.clusters} clusters are sought before all classes have arrived.`
        : `Labels on arrival, over the latest samples.${timed ? " Time in the queue is not counted." : ""}`,
    x: timed
      ? { label: "Compute time (s)", log: Math.max(...ends) > WIDE_SPREAD * Math.min(...ends) }
      : { label: "Samples seen" },
    y: { label: `${short} on arrival (%)`, domain: [0, 100] },
    lines,
  };
}
