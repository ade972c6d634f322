import type { Box, Frame, Mark } from "../figures/figure.ts";
import { legend, type LegendEntry } from "../figures/parts/legend.ts";
import { clusterColor } from "../figures/theme.ts";
import { NO_NAMING } from "../session/clusters/naming.ts";
import type { MatchedClasses } from "./classes.ts";

const [TITLE_HEIGHT, GAP, LEGEND_ROWS] = [18, 16, 3];

/** Room for the clusters and, beside them, the true classes: boxes of one `aspect`, each with a title and a legend. */
export function clustersBesideTruth(
  { width, height, theme }: Frame,
  aspect: number,
  clusters: number,
  classes?: MatchedClasses,
  { names, merges } = NO_NAMING,
): { boxes: Box[]; marks: Mark[] } {
  const key = (label: string, color: number): LegendEntry => ({
    label,
    shape: "square",
    fill: clusterColor(color),
  });
  const panels = [
    {
      title: "Clusters",
      keys: [...Array(clusters).keys()]
        .filter((k) => !(k in merges))
        .map((k) => key(names[k] ?? String(k), k)),
    },
    ...(classes
      ? [{ title: "True classes", keys: classes.names.map((name, k) => key(name, classes.colors[k])) }]
      : []),
  ];
  const column = (width - 4 - GAP * (panels.length - 1)) / panels.length;
  const fit = (legendWidth: number) => {
    const below = Math.max(
      ...panels.map(
        ({ keys }) => legend(keys, { x: 0, y: 0, width: legendWidth }, theme, LEGEND_ROWS).height,
      ),
    );
    return Math.max(1, Math.min(column, (height - TITLE_HEIGHT - below - 6) * aspect));
  };
  // A narrower picture wraps its legend, which leaves it less height.
  const room = Math.min(column, Math.max(fit(column), 200));
  const side = Math.min(room, fit(room));
  const left = (width - panels.length * (room + GAP) + GAP) / 2;
  const boxes = panels.map((_, i) => ({
    x: left + i * (room + GAP),
    y: TITLE_HEIGHT,
    width: side,
    height: side / aspect,
  }));
  const marks = panels.flatMap(({ title, keys }, i): Mark[] => [
    { kind: "text", x: boxes[i].x, y: TITLE_HEIGHT / 2, text: title, bold: true, fill: theme.ink },
    { kind: "rect", ...boxes[i], stroke: theme.grid },
    ...legend(keys, { x: boxes[i].x, y: TITLE_HEIGHT + boxes[i].height + 4, width: room }, theme, LEGEND_ROWS)
      .marks,
  ]);
  return { boxes, marks };
}
