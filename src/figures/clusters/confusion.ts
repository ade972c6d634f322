import { count, grouped } from "../../data/wording.ts";
import type { Confusion } from "../../session/clusters/confusion.ts";
import { clusterName, clusterPhrase, type Naming } from "../../session/clusters/naming.ts";
import { percent } from "../../session/clusters/traits.ts";
import type { Figure } from "../figure.ts";
import { clusterColor, ramp, RAMP_STEPS } from "../theme.ts";
import { drawGrid } from "./grid.ts";

/** True classes by clusters. A target is row × clusters + column; the `outlined` cells are those selected. */
export function confusionFigure(
  confusion: Confusion,
  naming: Naming,
  outlined: readonly number[] = [],
): Figure {
  const { classes, clusters, counts, matched, accuracy } = confusion;
  const sizes = counts.map((row) => row.reduce((all, own) => all + own));
  // Errors are few beside the diagonal, so their colours have a scale of their own.
  const worst = Math.max(...counts.map((row, i) => Math.max(0, ...row.filter((_, j) => j !== matched[i]))));
  return {
    title: "Confusion matrix",
    description: `The samples of ${count(classes.length, "true class", "true classes")} in ${count(clusters.length, "cluster")}. ${percent(accuracy)} lie in the cluster matched with their class.`,
    narrowest: 50 + 29 * clusters.length,
    heightFor: (width) => Math.min(width, 90 + 20 * classes.length),
    draw(frame) {
      const shades = ramp(frame.theme.signed);
      const middle = RAMP_STEPS >> 1;
      const shade = (share: number, side: number) =>
        shades[middle + side * Math.ceil(0.8 * middle * Math.sqrt(share))];
      const steps = Array.from({ length: 21 }, (_, i) => shade(Math.abs(i / 10 - 1), i < 10 ? -1 : 1));
      return drawGrid(
        {
          corner: "Class",
          rows: classes.map(({ name }) => name),
          columns: clusters.map((cluster) => ({
            name: clusterName(naming, cluster),
            color: clusterColor(cluster),
          })),
          cell: (i, j) => ({
            text: counts[i][j] ? grouped(counts[i][j]) : "",
            fill: !counts[i][j]
              ? undefined
              : matched[i] === j
                ? shade(counts[i][j] / sizes[i], 1)
                : shade((0.6 * counts[i][j]) / worst, -1),
            outlined: outlined.includes(i * clusters.length + j),
          }),
          describe: (i, j) =>
            `${count(counts[i][j], "sample")} of class ${classes[i].name} (${percent(counts[i][j] / sizes[i])}) in ${clusterPhrase(naming.names, clusters[j])}`,
          key: { colors: steps, low: "in another cluster", high: "in the class's own" },
        },
        frame,
      );
    },
    table: () => ({
      columns: ["class", ...clusters.map((cluster) => clusterName(naming, cluster))],
      rows: classes.map(({ name }, i) => [name, ...counts[i]]),
    }),
  };
}
