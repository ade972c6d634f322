import type { AdmmHistory } from "../job.ts";
import { exactly, type Line } from "../report.ts";
import { jobFor, type Study } from "../study.ts";

function pointsOf(values: readonly number[], first: number): Line["points"] {
  return values.map((mean, i) => ({ x: first + i, y: { mean } }));
}

export const convergenceStudy: Study = {
  title: "Convergence",
  summary:
    "ADMM's error and Lagrangian by iteration, for the fast and the guaranteed σ; and the energy of the support points by step of CCP.",
  inPaper: "the convergence figure",
  ownSize: true,
  jobs: ({ survey }) => [jobFor(survey, {}, "convergence")],
  report({ survey }, results) {
    const found = results.of(jobFor(survey, {}, "convergence"))[0]?.convergence;
    const { admm = [], energies = [], samples = "some" } = found ?? {};
    // One colour for each σ; the start from zero is dashed.
    const lines = (values: (history: AdmmHistory) => number[]): Line[] =>
      admm.map((history, i) => ({
        name: history.name,
        color: i >> 1,
        dashed: i % 2 === 1,
        points: pointsOf(values(history), 1),
      }));
    const level = (name: string, value: number | undefined, ends: number[]): Line => ({
      name,
      color: -1,
      points: ends.map((x) => ({ x, y: exactly(value) })),
    });
    const x = { label: "Iteration" };
    return {
      tables: [
        {
          name: "admm",
          title: "Where ADMM stops",
          caption: `Means over ${samples} samples of the warm-up. The last column counts those whose Lagrangian ever rose after the first step.`,
          corner: "Penalty and start",
          columns: ["Iterations", "Non-zeros", "At the cap (%)", "Lagrangian rose (%)"].map((label) => ({
            label,
            digits: 1,
          })),
          rows: admm.map(({ name, iterations, nonZeros, capped, rose }) => ({
            label: name,
            cells: [iterations, nonZeros, 100 * capped, 100 * rose].map(exactly),
          })),
        },
      ],
      charts: [
        {
          kind: "lines",
          name: "admm-error",
          title: "ADMM error",
          caption: `The median of ${samples} samples, run past the stopping rule.`,
          x,
          y: { label: "Error", log: true },
          lines: [
            ...lines(({ errors }) => errors),
            level("stopping rule", found?.tolerance, [1, admm[0]?.errors.length]),
          ],
        },
        {
          kind: "lines",
          name: "admm-lagrangian",
          title: "Augmented Lagrangian",
          caption: `The mean of ${samples} samples. Only σ = 2r guarantees that it falls.`,
          x,
          y: { label: "Lagrangian" },
          lines: lines(({ lagrangians }) => lagrangians),
        },
        {
          kind: "lines",
          name: "ccp-energy",
          title: "CCP energy",
          caption:
            "The energy distance between the warm-up and its support points, which start on random samples.",
          x: { label: "Step" },
          y: { label: "Energy distance" },
          lines: [
            { name: "Algorithm 2", color: 0, dots: true, points: pointsOf(energies, 0) },
            level("the engine's result, with momentum", found?.reached, [0, energies.length - 1]),
          ],
        },
      ],
      notes: [
        "The engine starts from the ridge solution. With the guaranteed σ = 2r the steps are so small that the stopping rule can be met while the code is still far from sparse.",
      ],
    };
  },
};
