import { range } from "d3";
import type { Matrix } from "../../linalg/matrix.ts";
import type { Figure, Mark } from "../figure.ts";
import { heatmap } from "../charts/heatmap.ts";
import { lineChart } from "../charts/line-chart.ts";

/** Codes as atoms × samples, both in the order of their true classes, with what was read from them. */
export interface Blocks {
  codes: Matrix;
  truth: Int32Array;
  atomTruth: Int32Array;
  found: Int32Array;
  /** The smallest eigenvalues of the graph's Laplacian. */
  spectrum: Float64Array;
  accuracy: number;
  /** The mean for a code. */
  nonZeros: number;
  /** The share of all absolute weight that joins a sample to an atom of its class; none where there is no weight. */
  inside?: number;
  /** How many codes are all zero. */
  empty: number;
}

export function blocksFigure({ codes, truth, atomTruth, found }: Blocks): Figure {
  return heatmap({
    title: "All codes side by side",
    matrix: codes,
    x: {
      label: "sample",
      strips: [
        { name: "true", groups: truth },
        { name: "found", groups: found },
      ],
    },
    y: { label: "atom", strips: [{ name: "true", groups: atomTruth }] },
    color: { label: "weight", signed: true },
    overlay: (box, { theme }) =>
      [...new Set(truth)].map((own): Mark => {
        const [[x, width], [y, height]] = [truth, atomTruth].map((classes) => {
          const start = classes.indexOf(own);
          return [start / classes.length, (classes.lastIndexOf(own) + 1 - start) / classes.length];
        });
        return {
          kind: "rect",
          x: box.x + x * box.width,
          y: box.y + y * box.height,
          width: width * box.width,
          height: height * box.height,
          stroke: theme.muted,
        };
      }),
  });
}

export function piecesFigure({ spectrum }: Blocks): Figure {
  const ranks = range(1, spectrum.length + 1);
  return lineChart({
    title: "The graph’s spectrum",
    x: { label: "eigenvalue, smallest first", domain: [0.5, spectrum.length + 0.5], ticks: ranks },
    y: { label: "size", domain: [0, 1] },
    series: [{ name: "Laplacian eigenvalue", x: ranks, y: spectrum, dots: true }],
  });
}
