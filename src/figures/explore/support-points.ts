import { group, scaleLinear } from "d3";
import { row } from "../../linalg/matrix.ts";
import { clusterPhrase } from "../../session/clusters/naming.ts";
import type { Plane, Scene, Selection } from "../../session/snapshot.ts";
import { enlargedBox } from "../camera.ts";
import { bottomAxis, formatNumber, leftAxis, type Scale } from "../parts/axes.ts";
import {
  contains,
  inset,
  pointTargets,
  type Box,
  type Drawing,
  type Figure,
  type Frame,
  type Mark,
} from "../figure.ts";
import { legend, type LegendEntry } from "../parts/legend.ts";
import { clusterColor, type Theme } from "../theme.ts";

export interface SupportPoints {
  scene: Scene;
  plane: Plane;
  glide?: Glide;
  /** Leaves the clusters out of the legend, where the page lists them as buttons. */
  unlisted?: boolean;
}

/** During an update: where the atoms come from, and how far along they are, from 0 to 1. */
export interface Glide {
  from: Float32Array;
  progress: number;
}

export function atomsAt({ atoms }: Plane, glide?: Glide): Float32Array {
  return glide ? atoms.map((to, i) => to + (glide.from[i] - to) * (1 - glide.progress)) : atoms;
}

const FAINT = 0.2;
const AXES = {
  neighbours: ["Neighbour map 1", "Neighbour map 2"],
  pca: ["Principal component 1", "Principal component 2"],
};

/** Targets are the atoms, then the samples. */
export function selectionAt({ atomLabels, positions }: Scene, target: number): Selection {
  const atoms = atomLabels.length;
  return target < atoms
    ? { kind: "atom", index: target }
    : { kind: "sample", index: positions[target - atoms] };
}

/** Samples small, atoms large, distant samples crossed. */
export function supportPoints(props: SupportPoints): Figure {
  const { scene, plane } = props;
  const distant = scene.distances.filter((distance) => distance >= scene.delta).length;
  const place = (xy: Float32Array, i: number) =>
    [xy[2 * i], xy[2 * i + 1]].map((value) => Number(value.toFixed(5)));
  return {
    title: "Support points",
    description: `${scene.labels.length} samples, ${distant} of them distant, and ${scene.atomLabels.length} atoms on a plane, coloured by cluster.`,
    draw: (frame) => draw(props, frame),
    zooms: true,
    key: (theme) => [
      ...(scene.selection ? selectionEntries(scene.selection, theme) : []),
      ...(scene.selected
        ? [{ label: "not selected", shape: "circle" as const, radius: 2, fill: theme.muted, opacity: FAINT }]
        : []),
    ],
    table: () => ({
      columns: ["kind", "number", "x", "y", "cluster", "distance"],
      rows: [
        ...Array.from(scene.atomLabels, (cluster, i) => [
          "atom",
          i + 1,
          ...place(plane.atoms, i),
          cluster,
          "",
        ]),
        ...Array.from(scene.distances, (distance, i) => [
          distance >= scene.delta ? "distant" : "sample",
          scene.rows[i] + 1,
          ...place(plane.samples, i),
          scene.labels[i],
          Number(distance.toPrecision(6)),
        ]),
      ],
    }),
  };
}

function draw({ scene, plane, glide, unlisted }: SupportPoints, frame: Frame): Drawing {
  const { theme } = frame;
  const present = new Set(scene.labels);
  const isUnused = (atom: number) => !present.has(scene.atomLabels[atom]);
  const key = legend(
    [
      ...shapeEntries(theme, [...scene.atomLabels.keys()].some(isUnused)),
      ...(unlisted ? [] : clusterEntries(scene)),
    ],
    { x: 20, y: 2, width: frame.width - 24 },
    theme,
    2,
  );
  const box = inset(frame, key.height + 6, 2, 22, 20);
  const whole = enlargedBox(box, frame.camera);
  const x = scaleLinear([-1, 1], [whole.x + 6, whole.x + whole.width - 6]);
  const y = scaleLinear([-1, 1], [whole.y + whole.height - 6, whole.y + 6]);
  const samples = pixels(plane.samples, x, y);
  const atoms = pixels(atomsAt(plane, glide), x, y);
  const isDistant = (i: number) => scene.distances[i] >= scene.delta;
  const isSelected = (i: number) => scene.selected?.[i] !== 0;
  const selectedClusters = new Set(scene.labels.filter((_, i) => isSelected(i)));
  const isFaint = (atom: number) =>
    scene.selected !== undefined && !selectedClusters.has(scene.atomLabels[atom]);
  const faint = { name: "unselected", fill: theme.muted, opacity: FAINT };
  const radius = Math.max(2.6, Math.min(5, 40 / Math.sqrt(scene.atomLabels.length)));

  const inside: Mark[] = [
    ...(glide ? trails(pixels(glide.from, x, y), atoms, glide.progress, theme) : []),
    ...(scene.selected
      ? ([
          { kind: "points", xy: samples.filter((_, i) => !isSelected(i >> 1)), radius: 2, ...faint },
          { kind: "points", xy: atoms.filter((_, i) => isFaint(i >> 1)), radius, shape: "diamond", ...faint },
        ] as const)
      : []),
    ...byCluster(samples, scene.labels, (i) => isSelected(i) && !isDistant(i)).map(({ xy, color }): Mark => ({
      kind: "points",
      name: "samples",
      xy,
      radius: 2,
      fill: color,
      opacity: 0.55,
    })),
    ...byCluster(samples, scene.labels, (i) => isSelected(i) && isDistant(i)).map(({ xy, color }): Mark => ({
      kind: "points",
      name: "distant",
      xy,
      radius: 2.8,
      shape: "cross",
      stroke: color,
      strokeWidth: 1.4,
    })),
    ...links(scene, samples, atoms, theme),
    // With none of its cluster's samples on display, an atom's place on the map says little.
    ...byCluster(atoms, scene.atomLabels, (atom) => !isFaint(atom) && isUnused(atom)).map(
      ({ xy, color }): Mark => ({
        kind: "points",
        name: "atoms",
        xy,
        radius,
        shape: "diamond",
        stroke: color,
      }),
    ),
    ...byCluster(atoms, scene.atomLabels, (atom) => !isFaint(atom) && !isUnused(atom)).map(
      ({ xy, color }): Mark => ({
        kind: "points",
        name: "atoms",
        xy,
        radius,
        shape: "diamond",
        fill: color,
        stroke: theme.ink,
        strokeWidth: 0.8,
      }),
    ),
  ];
  const targets = pointTargets([...atoms, ...samples], (target) => describe(scene, target));
  return {
    marks: [
      ...key.marks,
      ...frameMarks(box, AXES[plane.projection], theme),
      { kind: "clip", box, marks: inside },
    ],
    targets: {
      ...targets,
      at: (left, top) => (contains(box, left, top) ? targets.at(left, top) : undefined),
    },
    plot: box,
  };
}

/** Nobody can look up one colour among more than these. */
const MOST_NAMED = 20;

function swatch(cluster: number, label: string): LegendEntry {
  return { label, shape: "square", radius: 4, fill: clusterColor(cluster) };
}

function shapeEntries(theme: Theme, anyUnused: boolean): LegendEntry[] {
  return [
    { label: "sample", shape: "circle", radius: 2, fill: theme.muted },
    { label: "distant", shape: "cross", radius: 2.8, stroke: theme.muted, strokeWidth: 1.4 },
    { label: "atom", shape: "diamond", radius: 4, fill: theme.muted, stroke: theme.ink, strokeWidth: 0.8 },
    ...(anyUnused
      ? [
          {
            label: "atom with no samples shown",
            shape: "diamond" as const,
            radius: 4,
            stroke: theme.muted,
          },
        ]
      : []),
  ];
}

export function clustersIn({ labels, atomLabels }: Scene): number[] {
  return [...new Set([...labels, ...atomLabels])].sort((a, b) => a - b);
}

function clusterEntries(scene: Scene): LegendEntry[] {
  const clusters = clustersIn(scene);
  if (clusters.length > MOST_NAMED) return [swatch(clusters[0], `${clusters.length} clusters, by colour`)];
  return clusters.map((cluster, i) =>
    swatch(cluster, scene.names?.[cluster] ?? (i ? String(cluster) : `cluster ${cluster}`)),
  );
}

function selectionEntries({ kind }: Selection, { ink }: Theme): LegendEntry[] {
  return [
    { label: `selected ${kind}`, shape: "circle", radius: 5, stroke: ink, strokeWidth: 1.5 },
    { label: "its coefficients: darker is larger", stroke: ink, strokeWidth: 1.25, opacity: 0.6 },
  ];
}

/** The axes have no unit, and so no ticks. */
function frameMarks(box: Box, [across, up]: string[], theme: Theme): Mark[] {
  return [...bottomAxis(box, [], across, theme), ...leftAxis(box, [], up, theme)];
}

function pixels(xy: Float32Array, x: Scale, y: Scale): Float32Array {
  return xy.map((value, i) => (i % 2 ? y(value) : x(value)));
}

function byCluster(xy: Float32Array, labels: Int32Array, keep: (i: number) => boolean) {
  const groups = group([...labels.keys()].filter(keep), (i) => labels[i]);
  return Array.from(groups, ([cluster, members]) => ({
    color: clusterColor(cluster),
    xy: members.flatMap((i) => [xy[2 * i], xy[2 * i + 1]]),
  }));
}

function trails(from: Float32Array, to: Float32Array, progress: number, theme: Theme): Mark[] {
  const marks: Mark[] = [];
  for (let i = 0; i < to.length; i += 2) {
    if (Math.hypot(from[i] - to[i], from[i + 1] - to[i + 1]) < 20) continue;
    marks.push({
      kind: "line",
      xy: [from[i], from[i + 1], to[i], to[i + 1]],
      stroke: theme.muted,
      opacity: 0.5 * (1 - progress ** 3),
    });
  }
  return marks;
}

/** Joins the selection to the atoms that code it, or to the samples that use it. */
function links(
  { selection, codes, positions }: Scene,
  samples: Float32Array,
  atoms: Float32Array,
  theme: Theme,
): Mark[] {
  if (!selection) return [];
  const isAtom = selection.kind === "atom";
  const at = isAtom ? selection.index : positions.indexOf(selection.index);
  const [own, others] = isAtom ? [atoms, samples] : [samples, atoms];
  const weights = isAtom
    ? Array.from(positions, (_, i) => codes.data[i * codes.cols + at])
    : [...row(codes, at)];
  const most = Math.max(...weights.map(Math.abs));
  const centre = [own[2 * at], own[2 * at + 1]];
  return [
    ...weights.flatMap((weight, i): Mark[] => {
      const xy = [...centre, others[2 * i], others[2 * i + 1]];
      return weight
        ? [
            {
              kind: "line",
              xy,
              stroke: theme.ink,
              strokeWidth: 1.25,
              opacity: 0.08 + 0.7 * (weight / most) ** 2,
            },
          ]
        : [];
    }),
    { kind: "points", name: "selection", xy: centre, radius: 8.5, stroke: theme.ink, strokeWidth: 1.75 },
  ];
}

function describe({ atomLabels, labels, rows, distances, delta, names }: Scene, target: number): string {
  const i = target - atomLabels.length;
  if (i < 0) return `Atom ${target + 1}, ${clusterPhrase(names, atomLabels[target])}`;
  const distant = distances[i] >= delta ? ", beyond δ" : "";
  return `Row ${rows[i] + 1}, ${clusterPhrase(names, labels[i])}, ${formatNumber(distances[i])} from its nearest atom${distant}`;
}
