import { extent, interpolateLab } from "d3";
import { count } from "../../data/wording.ts";
import { clamp } from "../../linalg/elementwise.ts";
import type { ClusterSummary, Description } from "../../session/clusters/describe.ts";
import type { ProfileRow } from "../../session/clusters/profile.ts";
import { percent, rounded } from "../../session/clusters/traits.ts";
import type { Pictures } from "../../session/snapshot.ts";
import { lineChart } from "../charts/line-chart.ts";
import { shorten, type Figure, type Mark } from "../figure.ts";
import { mosaic, pixelsOf } from "../parts/pictures.ts";
import { clusterColor, ramp, RAMP_STEPS } from "../theme.ts";
import { drawGrid } from "./grid.ts";

const TITLE = "Profile";
/** The colours end at this many standard deviations from the overall mean. */
const REACH = 2;

/** All clusters side by side: their means in the distinctive columns, or their mean curves, tracks or pictures. */
export function profileFigure({ profile, clusters }: Description): Figure {
  const series = (i: number) => ({ name: clusters[i].name, color: clusterColor(clusters[i].cluster) });
  switch (profile.kind) {
    case "columns":
      return columnsFigure(profile.rows, clusters);
    case "pictures":
      return picturesFigure(profile.means, clusters);
    case "curves":
      return lineChart({
        title: TITLE,
        x: { label: profile.label, domain: extent(profile.places) as [number, number] },
        y: { label: "Mean" },
        series: profile.means.map((y, i) => ({ ...series(i), x: profile.places, y })),
      });
    case "tracks":
      return lineChart({
        title: TITLE,
        x: { label: "Mean movement in x" },
        y: { label: "Mean movement in y" },
        series: profile.means.map((track, i) => {
          const [x, y] = [0, 1].map((axis) =>
            track.filter((_, at) => at % 2 === axis).map((to) => to - track[axis]),
          );
          return { ...series(i), x, y };
        }),
      });
  }
}

/** A target is row × (clusters + 1) + column; the last column is of all samples. */
function columnsFigure(rows: ProfileRow[], clusters: ClusterSummary[]): Figure {
  const names = rows.map(({ name, level }) => (level === undefined ? name : `${name}: ${level}`));
  const columns = [
    ...clusters.map(({ name, cluster }) => ({ name, color: clusterColor(cluster) })),
    { name: "All" },
  ];
  const textOf = ({ level, means, overall }: ProfileRow, j: number) => {
    const [low = 0, high = 0] = extent(means);
    const value = means[j] ?? overall;
    return level === undefined ? rounded(value, high - low || Infinity) : percent(value);
  };
  return {
    title: TITLE,
    description: `The means of ${count(clusters.length, "cluster")} in ${names.join(", ") || "no column"}.`,
    narrowest: 100 + 30 * columns.length,
    heightFor: () => 90 + 17 * rows.length,
    draw(frame) {
      const { theme, width, height } = frame;
      if (rows.length === 0) {
        const text = "No single column sets a cluster apart.";
        return {
          marks: [{ kind: "text", x: width / 2, y: height / 2, text, anchor: "middle", fill: theme.muted }],
        };
      }
      // High is warm, as readers expect of a heat map. The middle is off the background, so that every cell shows.
      const [warmest, warm, , cool, coolest] = theme.signed;
      const middle = interpolateLab(theme.background, theme.grid)(0.4);
      const colors = ramp([coolest, cool, middle, warm, warmest]).slice(8, RAMP_STEPS - 8);
      const shade = (score: number) =>
        colors[Math.round(((clamp(score / REACH, -1, 1) + 1) * (colors.length - 1)) / 2)];
      return drawGrid(
        {
          rows: names,
          columns,
          cell: (i, j) => ({ text: textOf(rows[i], j), fill: shade(rows[i].scores[j] ?? NaN) }),
          describe: (i, j) =>
            `${columns[j].name}, ${names[i]}: ${textOf(rows[i], j)}${j < clusters.length ? ` against ${textOf(rows[i], clusters.length)} overall` : ""}`,
          key: { colors, low: `${REACH} SD below all`, high: `${REACH} SD above` },
        },
        frame,
      );
    },
    table: () => ({
      columns: ["column", ...columns.map(({ name }) => name)],
      rows: rows.map(({ means, overall }, i) => [
        names[i],
        ...[...means, overall].map((mean) => (Number.isFinite(mean) ? Number(mean.toPrecision(12)) : "")),
      ]),
    }),
  };
}

function picturesFigure(means: Pictures, clusters: ClusterSummary[]): Figure {
  const [caption, gap] = [22, 8];
  return {
    title: TITLE,
    description: `The mean picture of each of ${count(clusters.length, "cluster")}.`,
    draw({ width, height, theme }) {
      const shape = means.height / means.width;
      const sideWith = (columns: number) =>
        Math.min(
          width / columns - gap,
          (height / Math.ceil(clusters.length / columns) - caption - gap) / shape,
          160,
        );
      const columns = clusters.reduce((best, _, i) => (sideWith(i + 1) >= sideWith(best) ? i + 1 : best), 1);
      const side = Math.max(4, sideWith(columns));
      const left = (width - columns * (side + gap) + gap) / 2;
      const marks = clusters.flatMap(({ name, cluster }, i): Mark[] => {
        const x = left + (i % columns) * (side + gap);
        const y = gap / 2 + Math.floor(i / columns) * (side * shape + caption + gap);
        const foot = y + side * shape;
        const text =
          side < 52 && name === `Cluster ${cluster}` ? String(cluster) : shorten(name, side + gap - 2);
        return [
          mosaic(means, [i], 1, 0, { x, y, width: side, height: side * shape }),
          { kind: "rect", x, y: foot, width: side, height: 4, fill: clusterColor(cluster) },
          { kind: "text", x: x + side / 2, y: foot + 14, text, anchor: "middle", fill: theme.ink },
        ];
      });
      return { marks };
    },
    table: () => ({
      columns: ["cluster", ...Array.from(pixelsOf(means, 0), (_, i) => `pixel ${i + 1}`)],
      rows: clusters.map(({ name }, i) => [name, ...pixelsOf(means, i)]),
    }),
  };
}
