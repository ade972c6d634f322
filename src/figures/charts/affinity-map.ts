import { nice, quantile } from "d3";
import { zeros, type Matrix } from "../../linalg/matrix.ts";
import type { Box, Figure, Mark } from "../figure.ts";
import type { Theme } from "../theme.ts";
import { heatmap, type Heatmap } from "./heatmap.ts";

export interface AffinityMap extends Pick<Heatmap, "title" | "x" | "y" | "overlay" | "key"> {
  /** Samples × samples, in any order. */
  affinity: Matrix;
  /** The samples as they are shown. */
  order: Int32Array;
  /** Each sample's block. */
  groups: Int32Array;
  /** Opens the description. */
  subject: string;
  /** What pointing at a sample calls it. */
  nameOf?(sample: number): string;
}

/** A heatmap of the links between samples, and the share of their weight inside the blocks. Self-links are left out. */
export function affinityMap({
  affinity,
  order,
  groups,
  subject,
  nameOf,
  ...map
}: AffinityMap): Figure & { inBlocks: number } {
  const n = order.length;
  const matrix = zeros(n, n);
  const strongest = new Float32Array(n);
  let [inside, total] = [0, 0];
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      const weight = i === j ? 0 : affinity.data[order[i] * n + order[j]];
      matrix.data[i * n + j] = weight;
      total += weight;
      if (groups[order[i]] === groups[order[j]]) inside += weight;
      if (weight > strongest[i]) strongest[i] = weight;
    }
  }
  const inBlocks = total > 0 ? inside / total : 0;
  // Most samples' strongest links reach the end of the scale, or the lighter ones could not be seen.
  const limit = nice(0, quantile(strongest, 0.25) || 1, 8)[1];
  const figure = heatmap({
    ...map,
    description: `${subject} ${Math.round(100 * inBlocks)} % of their weight lies inside the blocks.`,
    matrix,
    color: { label: "Affinity", domain: [0, limit], blankZero: true },
    describeCell:
      nameOf &&
      ((i, j) =>
        `${nameOf(order[i])} and ${nameOf(order[j])}: ${Number(matrix.data[i * n + j].toPrecision(3))}`),
  });
  return { ...figure, inBlocks };
}

/** Outlines where a group's columns meet its rows. Both must be sorted by group. */
export function blockOutlines(across: Int32Array, down: Int32Array, box: Box, theme: Theme): Mark[] {
  const span = (groups: Int32Array, group: number, start: number, length: number) => {
    const [first, end] = [groups.indexOf(group), groups.lastIndexOf(group) + 1];
    return [start + (length * first) / groups.length, (length * (end - first)) / groups.length];
  };
  return [...new Set(across)]
    .filter((group) => down.includes(group))
    .map((group) => {
      const [x, width] = span(across, group, box.x, box.width);
      const [y, height] = span(down, group, box.y, box.height);
      return { kind: "rect", x, y, width, height, stroke: theme.muted, strokeWidth: 0.75, opacity: 0.55 };
    });
}
