import { format, scaleLinear, ticks } from "d3";
import { row, type Matrix } from "../../linalg/matrix.ts";
import { clusterPhrase } from "../../session/clusters/naming.ts";
import type { Detail } from "../../session/snapshot.ts";
import { contains, type Box, type Drawing, type Figure, type Frame, type Mark } from "../figure.ts";
import { lineChart, type LineChart } from "../charts/line-chart.ts";
import { INDIRECT_NOTE, mosaic } from "../parts/pictures.ts";
import { clusterColor, type Theme } from "../theme.ts";

const signed = format("+.2f");
const GAP = 8;
const SIGN_WIDTH = 24;
const CAPTIONS_HEIGHT = 40;

/** Above, a sample as the weighted sum of its atoms, or an atom beside the samples that use it; below, a chart. */
export function inspector(detail: Detail): Figure {
  const [subject, ...partners] = detail.tiles;
  const listed = partners.map(({ name, weight }) => `${name} with weight ${signed(weight)}`).join(", ");
  return {
    title: "Inspector",
    description: `${subject.name}, ${clusterPhrase(detail.names, subject.cluster)}, is ${detail.sample ? "coded" : "used"} by ${listed || "nothing"}.`,
    draw: (frame) => draw(detail, frame),
    table: () => ({
      columns: ["subject", "quantity", "of", "value"],
      rows: [
        ...detail.weights.map((weight, i) => [
          subject.name,
          "weight",
          partners[i]?.name ?? `rank ${i + 1}`,
          weight,
        ]),
        ...(detail.sample?.errors ?? []).map((error, i) => [
          subject.name,
          "ADMM error",
          `iteration ${i + 1}`,
          error,
        ]),
      ],
    }),
  };
}

function draw(detail: Detail, frame: Frame): Drawing {
  const { theme, width } = frame;
  const { tiles, previews, weights } = detail;
  const side = Math.min(Math.max(64, frame.height / 5 - 20), Math.max(46, (width - SIGN_WIDTH) / 9 - GAP));
  const count = Math.min(tiles.length, Math.max(2, Math.floor((width - SIGN_WIDTH - 44) / (side + GAP))));
  const height =
    "pictures" in previews ? Math.min(1.4, previews.pictures.height / previews.pictures.width) * side : side;
  const boxOf = (i: number): Box => ({
    x: 2 + i * (side + GAP) + (i ? SIGN_WIDTH - GAP : 0),
    y: 6,
    width: side,
    height,
  });
  const boxes = Array.from({ length: count }, (_, i) => boxOf(i));
  const middle = 6 + height / 2;
  const more = weights.length - (count - 1);
  const rest =
    weights.length === 0
      ? detail.sample
        ? "0: the code is empty"
        : "no sample on display"
      : more
        ? `+${more} more`
        : "";

  const indirect = "pictures" in previews && previews.indirect;
  const top = 6 + height + CAPTIONS_HEIGHT + (indirect ? 12 : 0);
  const chart = lineChart(chartOf(detail, theme)).draw({ ...frame, height: frame.height - top });
  return {
    marks: [
      ...boxes.flatMap((box, i) => tileMarks(detail, i, box, theme)),
      {
        kind: "text",
        x: 2 + side + SIGN_WIDTH / 2,
        y: middle,
        text: detail.sample ? "≈" : "in",
        size: detail.sample ? 17 : 11,
        anchor: "middle",
        fill: theme.ink,
      },
      { kind: "text", x: boxOf(count).x - 2, y: middle, text: rest, fill: theme.muted },
      { kind: "text", x: 2, y: top - 9, text: indirect ? INDIRECT_NOTE : "", size: 10, fill: theme.muted },
      { kind: "shift", x: 0, y: top, marks: chart.marks },
    ],
    targets: {
      count,
      at(x, y) {
        const hit = boxes.findIndex((box) => contains(box, x, y));
        return hit < 0 ? undefined : hit;
      },
      describe: (i) => ({
        label: `${tiles[i].name}, ${clusterPhrase(detail.names, tiles[i].cluster)}`,
        box: boxes[i],
      }),
    },
  };
}

function tileMarks({ tiles, previews }: Detail, i: number, box: Box, theme: Theme): Mark[] {
  const { name, cluster, weight } = tiles[i];
  const color = clusterColor(cluster);
  const [x, foot] = [box.x + box.width / 2, box.y + box.height];
  const [kind, number] = name.split(" ");
  return [
    ...("pictures" in previews
      ? [mosaic(previews.pictures, [i], 1, 0, box)]
      : profile(previews, i, box, color, theme)),
    { kind: "rect", ...box, y: foot, height: 3, fill: color },
    {
      kind: "text",
      x,
      y: foot + 13,
      text: i ? signed(weight) : kind,
      bold: true,
      anchor: "middle",
      fill: theme.ink,
    },
    {
      kind: "text",
      x,
      y: foot + 26,
      text: i ? name.toLowerCase() : number,
      size: 10,
      anchor: "middle",
      fill: theme.muted,
    },
  ];
}

/** A vector's leading features as bars, for data that has no pictures. */
function profile(vectors: Matrix, i: number, box: Box, color: string, theme: Theme): Mark[] {
  const most = vectors.data.reduce((largest, value) => Math.max(largest, Math.abs(value)), 1e-9);
  const y = scaleLinear([-most, most], [box.y + box.height - 3, box.y + 3]);
  const step = (box.width - 6) / vectors.cols;
  const steps = [...row(vectors, i)].flatMap((value, j) => [
    box.x + 3 + j * step,
    y(value),
    box.x + 3 + (j + 1) * step,
    y(value),
  ]);
  return [
    { kind: "rect", ...box, stroke: theme.grid },
    { kind: "line", xy: [box.x + 3, y(0), ...steps, box.x + box.width - 3, y(0)], closed: true, fill: color },
  ];
}

function chartOf({ sample, weights }: Detail, theme: Theme): LineChart {
  const values = sample ? sample.errors.map((error) => Math.max(error, 1e-6)) : weights.map(Math.abs);
  const x = values.map((_, i) => i + 1);
  const last = Math.max(5, x.length);
  const across = {
    domain: [1, last] as const,
    ticks: ticks(1, last, 8).filter(Number.isInteger),
  };
  const line = { x, y: values, color: theme.accent, dots: x.length <= 40 };
  if (!sample) {
    const axes = { x: { ...across, label: "Samples that use it, by weight" }, y: { label: "|weight|" } };
    return { title: "Weights", ...axes, series: [{ name: "weight", ...line }] };
  }
  const limit = {
    name: "tolerance",
    x: [1, last],
    y: [sample.tolerance, sample.tolerance],
    color: theme.muted,
    dash: [4, 3],
    faint: true,
  };
  return {
    title: "ADMM",
    x: { ...across, label: "ADMM iteration" },
    y: {
      label: "Error",
      log: true,
      domain: [Math.min(1e-4, ...values), Math.max(1, ...values)],
      ticks: [1e-4, 1e-2, 1],
      format: String,
    },
    series: [{ name: "error", ...line }, limit],
  };
}
