import { extent, scaleBand, scaleLinear, sum } from "d3";
import type { AdmmStep } from "../../engine/coding/admm.ts";
import { row, toRows, type Matrix } from "../../linalg/matrix.ts";
import { bottomAxis, formatNumber, leftAxis, ticksOf } from "../parts/axes.ts";
import { inset, type Figure, type Mark } from "../figure.ts";
import { legend } from "../parts/legend.ts";
import { clusterColor } from "../theme.ts";
import { centred } from "./panels.ts";
import { along, arc, globe, type Plane, type Vector } from "./sphere.ts";

/** One sample's way through ADMM, against atoms on planes in three dimensions. */
export interface Coding {
  planes: readonly Plane[];
  atoms: Matrix;
  planeOf: number[];
  sample: Vector;
  threshold: number;
  tolerance: number;
  steps: AdmmStep[];
}

const PLANE_NAMES = ["A", "B"];
/** Half the side of the sphere's square, in radii. */
export const SPHERE_REACH = 1.12;

function atomName({ planeOf }: Coding, j: number): string {
  return `${PLANE_NAMES[planeOf[j]]}${j - planeOf.indexOf(planeOf[j]) + 1}`;
}

/** How many atoms of each plane a code uses. */
export function atomsUsed({ planes, planeOf }: Coding, y: Float64Array): number[] {
  return planes.map((_, k) => sum(y, (value, j) => Number(value !== 0 && planeOf[j] === k)));
}

export function sampleFigure(coding: Coding, iteration: number): Figure {
  const { planes, atoms, planeOf, sample } = coding;
  const { y } = coding.steps[iteration];
  const used = atomsUsed(coding, y).map((count, k) => `${count} atoms of plane ${PLANE_NAMES[k]}`);
  return {
    title: "A sample and its atoms",
    description: `A sphere with atoms on two planes. The sample is linked to ${used.join(" and ")}.`,
    draw(frame) {
      const { theme } = frame;
      const { project } = centred(inset(frame, 0, 0, 0, 0), SPHERE_REACH);
      const marks = globe(project, theme);
      planes.forEach((each, k) => {
        const [left, top] = project(along(each, k ? 90 : -90).map((value) => 1.09 * value));
        const color = clusterColor(k);
        marks.push(
          { kind: "line", xy: arc(each, -90, 90, project), stroke: color, strokeWidth: 5, opacity: 0.22 },
          {
            kind: "text",
            x: left,
            y: top,
            text: PLANE_NAMES[k],
            size: 14,
            bold: true,
            anchor: "middle",
            fill: theme.ink,
          },
        );
      });
      const dots: Mark[] = [];
      y.forEach((weight, j) => {
        const xy = project(row(atoms, j));
        const stroke = clusterColor(planeOf[j]);
        const size = Math.abs(weight);
        const fill = weight ? stroke : theme.background;
        dots.push({ kind: "points", xy, radius: 4 + 16 * size, fill, stroke, strokeWidth: 1.5 });
        if (!weight) return;
        const dash = weight < 0 ? [5, 4] : undefined;
        marks.push({ kind: "line", xy: [...project(sample), ...xy], stroke, strokeWidth: 8 * size, dash });
      });
      const xy = project(sample);
      dots.push({
        kind: "points",
        xy,
        shape: "diamond",
        radius: 6,
        fill: theme.ink,
        stroke: theme.background,
      });
      return { marks: [...marks, ...dots] };
    },
    table: () => ({
      columns: ["point", "x", "y", "z", "weight"],
      rows: [
        ["sample", ...sample, ""],
        ...toRows(atoms).map((atom, j) => [atomName(coding, j), ...atom, y[j]]),
      ],
    }),
  };
}

export function thresholdFigure(coding: Coding, iteration: number): Figure {
  const { planeOf, threshold, steps } = coding;
  const { proposal, y, error } = steps[iteration];
  const names = planeOf.map((_, j) => atomName(coding, j));
  // One scale for all iterations, so that bars move only when their values do.
  const [low = 0, high = 0] = extent([
    -0.2,
    0.35,
    -threshold,
    threshold,
    ...steps.flatMap((step) => [...step.proposal]),
  ]);
  return {
    title: "The code at the threshold",
    description: `Iteration ${iteration + 1}: ${y.filter(Boolean).length} of ${y.length} proposed weights pass the threshold ${formatNumber(threshold)}.`,
    draw(frame) {
      const { theme } = frame;
      const start = { shape: "circle", radius: 2.5, fill: theme.ink, stroke: theme.background } as const;
      const key = legend(
        [
          { label: "kept", shape: "square", radius: 5, fill: theme.muted },
          { label: "set to zero", shape: "square", radius: 5, stroke: theme.muted },
          { label: "at the start", ...start },
          { label: `threshold ±${formatNumber(threshold)}`, stroke: theme.ink, strokeWidth: 1, dash: [4, 3] },
        ],
        { x: 0, y: 4, width: frame.width },
        theme,
      );
      const box = inset(frame, key.height + 14, 2, 38, 48);
      const across = scaleBand(names, [box.x, box.x + box.width]).padding(0.24);
      const up = scaleLinear([1.08 * low, 1.08 * high], [box.y + box.height, box.y]);
      const bars = names.map((name, j) => ({
        x: across(name) ?? 0,
        y: up(Math.max(0, proposal[j])),
        width: across.bandwidth(),
        height: Math.abs(up(proposal[j]) - up(0)),
      }));
      const ticks = bars.map((bar, j) => ({ at: bar.x + bar.width / 2, label: names[j] }));
      const level = (value: number) => [box.x, up(value), box.x + box.width, up(value)];
      return {
        marks: [
          ...key.marks,
          {
            kind: "rect",
            ...box,
            y: up(threshold),
            height: up(-threshold) - up(threshold),
            fill: theme.grid,
            opacity: 0.55,
          },
          ...bars.map((bar, j): Mark => {
            const stroke = clusterColor(planeOf[j]);
            return {
              kind: "rect",
              ...bar,
              stroke,
              strokeWidth: 1.25,
              fill: y[j] ? stroke : theme.background,
            };
          }),
          { kind: "line", xy: level(0), stroke: theme.muted },
          ...[threshold, -threshold].map((value): Mark => ({
            kind: "line",
            xy: level(value),
            stroke: theme.ink,
            dash: [4, 3],
          })),
          { kind: "points", xy: ticks.flatMap(({ at }, j) => [at, up(steps[0].proposal[j])]), ...start },
          ...bottomAxis(box, ticks, "atom", theme),
          ...leftAxis(box, ticksOf(up, {}, 55), "proposed weight, x + u/σ", theme),
        ],
        targets: {
          count: bars.length,
          columns: 1,
          at(x) {
            const j = bars.findIndex((bar) => Math.abs(bar.x + bar.width / 2 - x) <= across.step() / 2);
            return j < 0 ? undefined : j;
          },
          describe: (j) => ({
            label: `Atom ${names[j]}: ${formatNumber(proposal[j])}, ${y[j] ? "kept" : "set to zero"}`,
            box: bars[j],
          }),
        },
      };
    },
    table: () => ({
      columns: ["atom", "start", "proposal", "code", "threshold", "stopping error"],
      rows: names.map((name, j) => [name, steps[0].proposal[j], proposal[j], y[j], threshold, error]),
    }),
  };
}
