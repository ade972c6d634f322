import { METHOD_IDS, type MethodId } from "../../run/settings.ts";
import {
  DIFFERENCES,
  hasPublished,
  published,
  PUBLISHED_SCORES,
  publishedColumn,
  type PublishedMeasure,
} from "../published.ts";
import { exactly, measured, MEASURES, type DotsChart, type Measure } from "../report.ts";
import { jobFor, qualities, type Setup, type Study } from "../study.ts";
import { markedName, methodNotes, methodTable, type ByMethod } from "./by-method.ts";

const PRINTED: PublishedMeasure[] = [...PUBLISHED_SCORES, "seconds"];

export const methodsStudy: Study = {
  title: "All methods",
  summary:
    "Every method on the same samples and features, with the published figures beside ours where the paper has this data set.",
  inPaper: "the performance and runtime tables",
  leadsWith: "tables",
  seeds: 3,
  methods: METHOD_IDS,
  jobs: ({ survey, methods }) => methods.map((method) => jobFor(survey, { method })),
  report(setup, results) {
    const { survey, methods } = setup;
    const outcomes: ByMethod = (method) => results.of(jobFor(survey, { method }));
    const table = methodTable(setup, outcomes);
    const printed = isPublished(setup) ? PRINTED : [];
    table.columns.push(...printed.map(publishedColumn));
    table.rows.forEach(({ cells }, i) =>
      cells.push(...printed.map((measure) => exactly(published(survey.id, methods[i], measure)))),
    );
    return {
      tables: [
        {
          name: "methods",
          title: "Performance and runtime",
          caption: "Final labels; seconds are compute time on one core.",
          ...table,
        },
      ],
      charts: [dots(setup, outcomes, qualities(survey)[0]), dots(setup, outcomes, "seconds")],
      notes: [...(printed.length ? publishedNotes(setup) : []), ...methodNotes(setup, outcomes)],
    };
  },
};

function isPublished({ survey }: Setup): boolean {
  return survey.classes !== undefined && hasPublished(survey.id);
}

/** Published seconds stay in the table: they were taken on another machine, and often on more samples. */
function dots(setup: Setup, outcomes: ByMethod, measure: Measure): DotsChart {
  const { short, label } = MEASURES[measure];
  const beside =
    measure === "acc" &&
    isPublished(setup) &&
    setup.methods.some((method) => published(setup.survey.id, method, "acc"));
  const printed = (method: MethodId) => (beside ? [exactly(published(setup.survey.id, method, "acc"))] : []);
  return {
    kind: "dots",
    name: `methods-${measure}`,
    title: `${short} by method`,
    caption: "Bars reach one standard deviation to either side.",
    label,
    series: [{ name: "measured" }, ...(beside ? [{ name: "published", hollow: true }] : [])],
    rows: setup.methods.map((method) => ({
      label: markedName(setup, method),
      cells: [measured(outcomes(method), measure), ...printed(method)],
    })),
  };
}

function publishedNotes({ survey }: Setup): string[] {
  const difference = DIFFERENCES[survey.id ?? ""];
  return [
    "Published figures are the paper's: all samples, in MATLAB on its authors' machine. Compare ACC only, since its purity is often below its ACC, which the usual definitions do not allow.",
    ...(difference ? [difference] : []),
  ];
}
