import { range, type Matrix } from "../../linalg/matrix.ts";
import { affinityMap, blockOutlines } from "../charts/affinity-map.ts";
import type { Figure } from "../figure.ts";

/** One graph of some samples, with the clusters that were read from it. */
export interface Linked {
  affinity: Matrix;
  truth: Int32Array;
  found: Int32Array;
  accuracy: number;
}

export function graphFigure(title: string, { affinity, truth, found }: Linked): Figure {
  const order = range(0, truth.length).sort((a, b) => truth[a] - truth[b] || a - b);
  const classes = order.map((i) => truth[i]);
  const strips = [
    { name: "true", groups: classes },
    { name: "found", groups: order.map((i) => found[i]) },
  ];
  return affinityMap({
    title,
    subject: `The links between ${truth.length} samples, sorted by their true subspaces.`,
    affinity,
    order,
    groups: truth,
    x: { label: "sample", strips },
    y: { label: "sample" },
    overlay: (box, { theme }) => blockOutlines(classes, classes, box, theme),
  });
}
