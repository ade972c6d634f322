import { cumsum, interpolateLab, range } from "d3";
import { rowRange, toRows, type Matrix } from "../../linalg/matrix.ts";
import type { Figure, Mark } from "../figure.ts";
import { lineChart } from "../charts/line-chart.ts";
import { clusterColor } from "../theme.ts";
import { centred, panels, placeRows } from "./panels.ts";
import { cap, globe } from "./sphere.ts";

/** What one update rule made of a stream. */
export interface MethodRun {
  name: string;
  /** Each holds once `from` samples are seen. `distances` has every sample's to its nearest atom. */
  dictionaries: { from: number; atoms: Matrix; distances: Float32Array }[];
  /** Whether each sample was distant when it arrived. */
  distant: Uint8Array;
}

export interface Stream {
  samples: Matrix;
  truth: Int32Array;
  delta: number;
  /** The position from which the third plane sends samples. */
  arrival: number;
  runs: MethodRun[];
}

/** How many of the latest samples are drawn. */
export const SHOWN_SAMPLES = 250;

export function distantFigure({ samples, truth, delta, runs }: Stream, seen: number): Figure {
  const first = Math.max(0, seen - SHOWN_SAMPLES);
  const latest = rowRange(samples, first, seen);
  const states = runs.map(({ name, dictionaries }) => {
    const updates = dictionaries.findLastIndex(({ from }) => from <= seen);
    const { atoms, distances } = dictionaries[updates];
    const far = Array.from(distances.subarray(first, seen), (distance) => distance >= delta);
    const note = `${updates} update${updates === 1 ? "" : "s"}, ${far.filter(Boolean).length} of ${far.length} beyond δ`;
    return { title: name, note, atoms, far };
  });
  return {
    title: "Three rules on one stream",
    description: `After ${seen} samples. ${states.map(({ title, note }) => `${title}: ${note}.`).join(" ")}`,
    draw(frame) {
      const { theme } = frame;
      const reach = interpolateLab(theme.background, theme.accent)(0.27);
      const atom = { shape: "diamond", radius: 3.6, fill: theme.ink, stroke: theme.background } as const;
      const distant = { shape: "cross", radius: 2.6, stroke: clusterColor(5), strokeWidth: 1.4 } as const;
      const inlier = { shape: "circle", radius: 1.7, fill: theme.accent } as const;
      const { boxes, marks } = panels(frame, states, [
        { label: "atom", ...atom },
        { label: "within δ of an atom", shape: "circle", radius: 6, fill: reach },
        { label: "sample", ...inlier },
        { label: "distant", ...distant },
      ]);
      states.forEach(({ atoms, far }, i) => {
        const { project } = centred(boxes[i], 1.01);
        marks.push(
          ...globe(project, theme),
          ...toRows(atoms).map((centre): Mark => ({
            kind: "line",
            xy: cap(centre, delta, project),
            closed: true,
            fill: reach,
          })),
          { kind: "points", xy: placeRows(latest, project, (row) => !far[row]), ...inlier },
          { kind: "points", xy: placeRows(latest, project, (row) => far[row]), ...distant },
          { kind: "points", xy: placeRows(atoms, project), ...atom },
        );
      });
      return { marks };
    },
    table: () => ({
      columns: ["rule", "kind", "x", "y", "z", "plane"],
      rows: states.flatMap(({ title, atoms, far }) => [
        ...toRows(atoms).map((point) => [title, "atom", ...point, ""]),
        ...toRows(latest).map((point, i) => [
          title,
          far[i] ? "distant" : "sample",
          ...point,
          truth[first + i] + 1,
        ]),
      ]),
    }),
  };
}

const STRIDE = 10;
const DASHES = [[2, 3], [6, 3], undefined];

export function distantCountFigure({ samples, arrival, runs }: Stream, seen: number): Figure {
  const totals = runs.map(({ distant }) => [0, ...cumsum(distant)]);
  const x = [...range(0, seen, STRIDE), seen];
  return lineChart({
    title: "Distant samples so far",
    x: { label: "samples seen", domain: [0, samples.rows] },
    y: { label: "distant samples", domain: [0, Math.max(10, ...totals.map((total) => total[samples.rows]))] },
    series: runs.map(({ name }, i) => ({
      name,
      color: clusterColor([3, 1, 0][i]),
      dash: DASHES[i],
      x,
      y: x.map((at) => totals[i][at]),
    })),
    rules: [{ name: "third plane appears", x: [arrival] }],
  });
}
