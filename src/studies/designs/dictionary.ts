import type { MethodId, Overrides } from "../../run/settings.ts";
import { METHODS } from "../../run/methods.ts";
import {
  columnsOf,
  measured,
  measuredRow,
  MEASURES,
  type Axis,
  type LinesChart,
  type Measure,
  type ResultTable,
} from "../report.ts";
import { jobFor, methodLine, qualities, type Setup, type Study } from "../study.ts";

const ATOMS_A_CLUSTER = [1, 2, 5, 10, 20, 40];
const MOST_ATOMS = 600;
const DELTA_STEPS = 5;

interface Sweep {
  option: "atoms" | "delta";
  symbol: string;
  axis: Axis;
  values: number[];
  methods: MethodId[];
  /** Shown beside the quality. */
  costs: Measure[];
}

function sweepsOf({ survey, samples, coarse }: Setup): Sweep[] {
  const {
    clusters,
    settings,
    distances: [near, far],
  } = survey;
  // The engine gives at most half of the samples an atom.
  const most = Math.max(clusters, Math.min(Math.max(MOST_ATOMS, settings.atoms), samples >> 1));
  const atoms = distinct(
    [...ATOMS_A_CLUSTER.map((each) => each * clusters), settings.atoms].map((m) =>
      Math.max(clusters, Math.min(m, most)),
    ),
  );
  const steps = coarse ? 2 : DELTA_STEPS;
  const deltas = Array.from({ length: steps + 1 }, (_, i) =>
    Number((near + (i * (far - near)) / steps).toPrecision(3)),
  );
  return [
    {
      option: "atoms",
      symbol: "m",
      axis: { label: "Support points m", log: true, ticks: atoms },
      values: atoms,
      methods: [settings.method],
      costs: ["seconds"],
    },
    {
      option: "delta",
      symbol: "δ",
      axis: { label: "Distance δ" },
      values: distinct(deltas),
      methods: ["oensc-b", "oensc-s"],
      costs: ["seconds", "updates"],
    },
  ];
}

function distinct(values: number[]): number[] {
  return [...new Set(values)].sort((a, b) => a - b);
}

function job({ survey }: Setup, { option }: Sweep, method: MethodId, value: number) {
  return jobFor(survey, { method, [option]: value } satisfies Overrides);
}

export const dictionaryStudy: Study = {
  title: "m and δ",
  summary:
    "Quality and time against the number of support points m, and against the distance δ with the updates it causes.",
  inPaper: "the support-point figure",
  seeds: 3,
  whenCoarse: "only three values of δ are run",
  jobs: (setup) =>
    sweepsOf(setup).flatMap((sweep) =>
      sweep.values.flatMap((value) => sweep.methods.map((method) => job(setup, sweep, method, value))),
    ),
  report(setup, results) {
    const sweeps = sweepsOf(setup);
    const scores = qualities(setup.survey);
    const chart = (sweep: Sweep, measure: Measure): LinesChart => ({
      kind: "lines",
      name: `${sweep.option}-${measure}`,
      title: `${MEASURES[measure].short} against ${sweep.symbol}`,
      caption: "",
      x: sweep.axis,
      y: { label: MEASURES[measure].label },
      lines: sweep.methods.map((method) => ({
        ...methodLine(method),
        dots: true,
        points: sweep.values.map((x) => ({
          x,
          y: measured(results.of(job(setup, sweep, method, x)), measure),
        })),
      })),
    });
    const table = (sweep: Sweep): ResultTable => ({
      name: sweep.option,
      title: `Runs by ${sweep.symbol}`,
      caption: "Final labels; seconds are compute time on one core.",
      corner: "Run",
      columns: columnsOf([...scores, ...sweep.costs]),
      rows: sweep.methods.flatMap((method) =>
        sweep.values.map((value) =>
          measuredRow(
            `${METHODS[method].name}, ${sweep.symbol} = ${value}`,
            results.of(job(setup, sweep, method, value)),
            [...scores, ...sweep.costs],
          ),
        ),
      ),
    });
    return {
      tables: sweeps.map(table),
      charts: sweeps.flatMap((sweep) => [scores[0], ...sweep.costs].map((measure) => chart(sweep, measure))),
      notes: [
        "δ runs from where seven samples in ten are distant to the first dictionary, to where hardly any is.",
      ],
    };
  },
};
