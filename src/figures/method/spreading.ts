import { format, range } from "d3";
import { row, toRows, type Matrix } from "../../linalg/matrix.ts";
import type { Figure, Mark } from "../figure.ts";
import { lineChart } from "../charts/line-chart.ts";
import { clusterColor } from "../theme.ts";
import { centred, panels, placeRows } from "./panels.ts";

interface Summary {
  atoms: Matrix;
  /** Its energy distance from the cloud. */
  energy: number;
}

/** A cloud in two dimensions with its k-means centres and CCP's steps. Step 0 is a random choice of samples. */
export interface Spreading {
  points: Matrix;
  steps: Summary[];
  centres: Summary;
}

const formatEnergy = format(".4f");

function summaries({ steps, centres }: Spreading, step: number) {
  return [
    { title: "Random samples", color: clusterColor(3), ...steps[0] },
    { title: "k-means centres", color: clusterColor(1), ...centres },
    { title: "Support points", color: clusterColor(0), ...steps[step] },
  ].map((summary) => ({ ...summary, note: `energy distance ${formatEnergy(summary.energy)}` }));
}

export function spreadingFigure(spreading: Spreading, step: number): Figure {
  const { points, steps } = spreading;
  const shown = summaries(spreading, step);
  const [across, up] = [0, 1].map(
    (axis) =>
      0.06 +
      points.data.reduce((most, value, i) => (i % 2 === axis ? Math.max(most, Math.abs(value)) : most), 0),
  );
  return {
    title: "Three ways to choose atoms",
    description: shown.map(({ title, note }) => `${title}: ${note}.`).join(" "),
    draw(frame) {
      const { theme } = frame;
      const { boxes, marks } = panels(frame, shown);
      shown.forEach(({ atoms, color }, i) => {
        const { project } = centred(boxes[i], across, up);
        const trails = range(i === 2 ? atoms.rows : 0).map((j): Mark => {
          const xy = steps.slice(0, step + 1).flatMap((each) => project(row(each.atoms, j)));
          return { kind: "line", xy, stroke: color, strokeWidth: 1.25, opacity: 0.45 };
        });
        marks.push(
          { kind: "points", xy: placeRows(points, project), radius: 1.5, fill: theme.muted, opacity: 0.4 },
          ...trails,
          {
            kind: "points",
            xy: placeRows(atoms, project),
            radius: 4.5,
            fill: color,
            stroke: theme.background,
          },
        );
      });
      return { marks };
    },
    table: () => ({
      columns: ["set", "x", "y", "energy distance"],
      rows: [...shown, { title: "Cloud", atoms: points, energy: "" }].flatMap(({ title, atoms, energy }) =>
        toRows(atoms).map((atom) => [title, ...atom, energy]),
      ),
    }),
  };
}

export function energyFigure(spreading: Spreading, step: number): Figure {
  const energies = spreading.steps.map(({ energy }) => energy);
  const last = energies.length - 1;
  const [random, centres, support] = summaries(spreading, step);
  const all = [...energies, centres.energy];
  return lineChart({
    title: "Energy distance by step",
    x: { label: "CCP step", domain: [0, last] },
    y: { label: "energy distance", log: true, domain: [0.7 * Math.min(...all), 1.4 * Math.max(...all)] },
    series: [
      ...[random, centres].map(({ title, color, energy }, i) => ({
        name: title,
        color,
        x: [0, last],
        y: [energy, energy],
        dash: i ? [6, 3] : [2, 3],
      })),
      { name: support.title, color: support.color, x: range(step + 1), y: energies },
    ],
  });
}
