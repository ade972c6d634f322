import { grouped } from "../../data/wording.ts";
import { range, zeros, type Matrix } from "../../linalg/matrix.ts";
import { blockShare } from "../../engine/coding/block-share.ts";
import { clusterPhrase } from "../../session/clusters/naming.ts";
import type { Scene, Selection } from "../../session/snapshot.ts";
import { formatNumber } from "../parts/axes.ts";
import type { Box, Figure, LegendEntry, Mark } from "../figure.ts";
import { affinityMap, blockOutlines } from "../charts/affinity-map.ts";
import { heatmap } from "../charts/heatmap.ts";
import type { Theme } from "../theme.ts";

export type Sorting = "cluster" | "class" | "arrival";

const SORTED_BY = { cluster: "found cluster", class: "true class", arrival: "arrival" };

export interface Coefficients extends Figure {
  /** The share of weight inside the blocks of true classes when sorted by them, and otherwise of found clusters. */
  inBlocks: number;
  /** The sample of a cell's column. */
  selectionAt(target: number): Selection;
}

/** The codes as atoms × samples. `samples` is how many the stream has, of which the scene may show a part. */
export function coefficients(
  scene: Scene,
  sorting: Sorting,
  classes?: readonly string[],
  samples = 0,
): Coefficients {
  const { codes, labels, atomLabels, truth, atomTruth, selection } = scene;
  const byClass = sorting === "class" && truth && atomTruth;
  const [sampleGroups, atomGroups] = byClass ? [truth, atomTruth] : [labels, atomLabels];
  const { columns, x } = sampleAxis(scene, sorting, sampleGroups, samples);
  const rows = range(0, codes.cols).sort((a, b) => atomGroups[a] - atomGroups[b] || a - b);
  const matrix = zeros(rows.length, columns.length);
  for (let j = 0; j < columns.length; j++) {
    const start = columns[j] * codes.cols;
    for (let i = 0; i < rows.length; i++) matrix.data[i * columns.length + j] = codes.data[start + rows[i]];
  }
  const inBlocks = blockShare(codes, sampleGroups, atomGroups);
  const [across, down] = [columns.map((i) => sampleGroups[i]), rows.map((i) => atomGroups[i])];
  const selected = {
    column: selection?.kind === "sample" ? columns.indexOf(scene.positions.indexOf(selection.index)) : -1,
    row: selection?.kind === "atom" ? rows.indexOf(selection.index) : -1,
  };

  const figure = heatmap({
    title: "Coefficients",
    description: `The codes of ${codes.rows} samples over ${codes.cols} atoms at λ1 = ${scene.lambda1} and λ2 = ${scene.lambda2}, sorted by ${SORTED_BY[sorting]}. ${Math.round(100 * inBlocks)} % of their weight lies inside the blocks.`,
    matrix,
    x,
    y: { label: "Atoms", strips: [{ name: "cluster", groups: rows.map((i) => atomLabels[i]) }] },
    color: { label: "Coefficient", signed: true },
    describeCell(i, j) {
      const sample = columns[j];
      const className = truth && classes ? `, class ${classes[truth[sample]]}` : "";
      const weight = formatNumber(matrix.data[i * columns.length + j]);
      return `Row ${scene.rows[sample] + 1} (${clusterPhrase(scene.names, labels[sample])}${className}), atom ${rows[i] + 1}: ${weight}`;
    },
    key: (theme) => overlayKey(scene, sorting, theme),
    overlay: (box, { theme }) => [
      ...veil(scene, columns, box, theme),
      ...(sorting === "arrival" ? [] : blockOutlines(across, down, box, theme)),
      ...highlight(selected.column, across.length, box, theme, "x"),
      ...highlight(selected.row, down.length, box, theme, "y"),
      ...(scene.nonZeros > 0 ? [] : [emptyNote(box, theme)]),
    ],
  });
  return {
    ...figure,
    inBlocks,
    selectionAt: (target) => ({ kind: "sample", index: scene.positions[columns[target % columns.length]] }),
    table: () => ({
      columns: [
        "row",
        "cluster",
        ...(truth ? ["label"] : []),
        ...Array.from(rows, (atom) => `atom ${atom + 1}`),
      ],
      rows: Array.from(columns, (i) => [
        scene.rows[i] + 1,
        labels[i],
        ...(truth ? [classes?.[truth[i]] ?? truth[i]] : []),
        ...Array.from(rows, (atom) => Number(codes.data[i * codes.cols + atom].toPrecision(7))),
      ]),
    }),
  };
}

/** The scene's `affinity` as samples × samples. */
export function affinities(scene: Scene, affinity: Matrix, sorting: Sorting, samples = 0): Coefficients {
  const { labels, truth, rows, positions, selection } = scene;
  const groups = (sorting === "class" && truth) || labels;
  const { columns, x } = sampleAxis(scene, sorting, groups, samples);
  const sorted = columns.map((i) => groups[i]);
  const selected = selection?.kind === "sample" ? columns.indexOf(positions.indexOf(selection.index)) : -1;
  const figure = affinityMap({
    title: "Affinity",
    subject: `The links between ${labels.length} samples at λ1 = ${scene.lambda1} and λ2 = ${scene.lambda2}, sorted by ${SORTED_BY[sorting]}.`,
    affinity,
    order: columns,
    groups,
    x,
    y: { label: "Samples", strips: x.strips.slice(0, 1) },
    nameOf: (i) => `Row ${rows[i] + 1} (${clusterPhrase(scene.names, labels[i])})`,
    key: (theme) => overlayKey(scene, sorting, theme),
    overlay: (box, { theme }) => [
      ...veil(scene, columns, box, theme),
      ...(sorting === "arrival" ? [] : blockOutlines(sorted, sorted, box, theme)),
      ...highlight(selected, columns.length, box, theme, "x"),
    ],
  });
  return {
    ...figure,
    selectionAt: (target) => ({ kind: "sample", index: positions[columns[target % columns.length]] }),
    table: () => ({
      columns: ["row", "cluster", ...Array.from(columns, (i) => `row ${rows[i] + 1}`)],
      rows: Array.from(columns, (i) => [
        rows[i] + 1,
        labels[i],
        ...Array.from(columns, (j) => Number(affinity.data[i * affinity.cols + j].toPrecision(7))),
      ]),
    }),
  };
}

/** The samples' order, and the axis that shows it. */
function sampleAxis({ labels, truth }: Scene, sorting: Sorting, groups: Int32Array, samples: number) {
  const columns = range(0, labels.length);
  if (sorting !== "arrival") columns.sort((a, b) => groups[a] - groups[b] || a - b);
  const shown = samples > labels.length ? `${labels.length} of ${grouped(samples)} samples` : "Samples";
  const strips = [
    { name: "cluster", groups: columns.map((i) => labels[i]), numbered: true },
    ...(truth ? [{ name: "true class", groups: recolor(truth, labels, columns) }] : []),
  ];
  return { columns, x: { label: `${shown}, by ${SORTED_BY[sorting]}`, strips } };
}

/** Gives each true class the colour of the cluster it shares most samples with, so that a mismatch stands out. */
function recolor(truth: Int32Array, labels: Int32Array, order: Int32Array): Int32Array {
  const counts = new Map<string, { name: number; cluster: number; count: number }>();
  truth.forEach((name, i) => {
    const key = `${name} ${labels[i]}`;
    counts.set(key, { name, cluster: labels[i], count: (counts.get(key)?.count ?? 0) + 1 });
  });
  const colors = new Map<number, number>();
  const taken = new Set<number>();
  for (const { name, cluster } of [...counts.values()].sort((a, b) => b.count - a.count)) {
    if (colors.has(name) || taken.has(cluster)) continue;
    colors.set(name, cluster);
    taken.add(cluster);
  }
  let spare = Math.max(...labels) + 1;
  for (const name of truth.toSorted()) if (!colors.has(name)) colors.set(name, spare++);
  return order.map((i) => colors.get(truth[i]) ?? -1);
}

function overlayKey({ selection, selected }: Scene, sorting: Sorting, theme: Theme): LegendEntry[] {
  const box = { shape: "square", radius: 5 } as const;
  return [
    ...(sorting === "arrival"
      ? []
      : [{ ...box, label: `block of one ${sorting}`, stroke: theme.muted, opacity: 0.55 }]),
    ...(selection ? [{ ...box, label: `selected ${selection.kind}`, stroke: theme.ink }] : []),
    ...(selected ? [{ ...box, label: "faded columns: not selected", fill: theme.grid }] : []),
  ];
}

/** Fades each run of columns whose samples are not selected. */
function veil({ selected }: Scene, columns: Int32Array, box: Box, theme: Theme): Mark[] {
  if (!selected) return [];
  const marks: Mark[] = [];
  const step = box.width / columns.length;
  for (let from = 0, to = 0; from < columns.length; from = ++to) {
    while (to < columns.length && !selected[columns[to]]) to++;
    if (to > from)
      marks.push({
        kind: "rect",
        ...box,
        x: box.x + from * step,
        width: (to - from) * step,
        fill: theme.background,
        opacity: 0.85,
      });
  }
  return marks;
}

function highlight(index: number, count: number, box: Box, theme: Theme, axis: "x" | "y"): Mark[] {
  if (index < 0) return [];
  const side = axis === "x" ? "width" : "height";
  const step = box[side] / count;
  return [
    { kind: "rect", ...box, [axis]: box[axis] + index * step - 1.5, [side]: step + 3, stroke: theme.ink },
  ];
}

function emptyNote(box: Box, theme: Theme): Mark {
  const centre = { x: box.x + box.width / 2, y: box.y + box.height / 2 };
  return {
    kind: "text",
    ...centre,
    text: "Every code is zero. Lower λ1 or λ2.",
    size: 13,
    anchor: "middle",
    fill: theme.ink,
  };
}
