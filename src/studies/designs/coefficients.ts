import type { MethodId } from "../../run/settings.ts";
import type { Job } from "../job.ts";
import { EXCERPT } from "../jobs/coefficients.ts";
import { PUBLISHED_EXCERPT, publishedColumn } from "../published.ts";
import { exactly } from "../report.ts";
import { jobFor, type Setup, type Study } from "../study.ts";
import { coefficientCharts, methodNotes, methodTable, sortingNote, type ByMethod } from "./by-method.ts";

const ATOMS_A_CLUSTER = 10;

function job({ survey }: Setup, method: MethodId): Job {
  const clusters = survey.classes ? Math.min(survey.classes.length, EXCERPT.classes) : survey.clusters;
  return jobFor(
    survey,
    {
      method,
      clusters,
      atoms: survey.given.atoms ?? Math.min(EXCERPT.samples / 2, ATOMS_A_CLUSTER * clusters),
    },
    "excerpt",
  );
}

export const coefficientsStudy: Study = {
  title: "Coefficients",
  summary:
    "Each method's coefficient matrix for 300 samples from 5 classes. A method that separates the classes gives blocks on the diagonal.",
  inPaper: "the heatmap figure",
  methods: ["ssc", "lrr", "olrsc", "osrc", "tssrc", "l0-ensc"],
  leadsWith: "heatmaps",
  ownSize: true,
  jobs: (setup) => setup.methods.map((method) => job(setup, method)),
  report(setup, results) {
    const { survey, methods } = setup;
    const outcomes: ByMethod = (method) => results.of(job(setup, method));
    const table = methodTable({ ...setup, samples: Math.min(setup.samples, EXCERPT.samples) }, outcomes);
    table.columns.push({ label: "In the blocks (%)", digits: 1, best: "highest" });
    table.rows.forEach(({ cells }, i) =>
      cells.push(
        ...[outcomes(methods[i])[0]?.coefficients].map((found) => found && { mean: 100 * found.share }),
      ),
    );
    const digits = survey.classes && (survey.id === "usps" || survey.id === "usps-300");
    if (digits) {
      table.columns.push(publishedColumn("acc"));
      table.rows.forEach(({ cells }, i) => cells.push(exactly(PUBLISHED_EXCERPT[methods[i]])));
    }
    const classes = Math.min(survey.classes?.length ?? 0, EXCERPT.classes);
    const shown = classes
      ? `up to ${Math.floor(EXCERPT.samples / classes)} samples from each of the first ${classes} classes`
      : "up to 300 samples from all over the file";
    return {
      tables: [
        {
          name: "coefficients",
          title: "Scores on these samples",
          caption: `Each method ran on ${shown}.`,
          ...table,
        },
      ],
      charts: coefficientCharts(setup, outcomes),
      notes: [
        sortingNote(setup, shown),
        ...(digits
          ? [
              "The published figures are for the paper's own 300 digits, which are not these. Its OENSC there is ℓ0-ENSC, with the data as dictionary.",
            ]
          : []),
        ...methodNotes(setup, outcomes),
      ],
    };
  },
};
