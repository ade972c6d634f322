import { blur2, contours, group } from "d3";
import { count, grouped } from "../../data/wording.ts";
import { Random } from "../../linalg/random.ts";
import { contains, inset, type Box, type Drawing, type Figure, type Frame, type Mark } from "../figure.ts";
import { legend } from "../parts/legend.ts";
import { greyOf, levelColors, type Coloring } from "./coloring.ts";
import {
  anchorsOf,
  dotRadius,
  extentOf,
  placementIn,
  tagMarks,
  WHOLE_MAP,
  type Viewpoint,
} from "./map-geometry.ts";

export interface MapProps {
  xy: Float32Array;
  coloring: Coloring;
  /** Whose names stand on the map, if not the colouring's: a scale of numbers has none. */
  tagged?: Coloring;
  /** Where there is a selection, the other samples are drawn faintly. */
  selected?: Uint8Array;
  viewpoint?: Viewpoint;
  /** Each sample's row in the file, where the run took a part of it. */
  fileRows?: Int32Array;
}

/** With the contours, this keeps the SVG near 300 kB for any number of samples. */
const MOST_POINTS = 5000;
const MOST_CONTOURED = 40;
const GRID_CELLS = 20_000;
/** The shares of a group's samples that its contours enclose. */
const ENCLOSED = [0.97, 0.75, 0.4];

/** All samples on a plane. Many are drawn as density contours under a draw of points. */
export function mapFigure(props: MapProps): Figure {
  const { xy, coloring, fileRows } = props;
  const { label, levels, levelOf } = coloring;
  return {
    title: "Map",
    description: `${count(levelOf.length, "sample")} placed so that similar ones lie together, coloured by ${label}.`,
    draw: (frame) => draw(props, frame),
    heightFor: (width) => 70 + 0.75 * width,
    table: () => ({
      columns: ["row", "x", "y", label],
      rows: Array.from(levelOf, (level, row) => [
        (fileRows?.[row] ?? row) + 1,
        Number(xy[2 * row].toFixed(5)),
        // On screen y runs downward.
        Number((-xy[2 * row + 1]).toFixed(5)),
        levels[level].name,
      ]),
    }),
  };
}

function draw(
  { xy, coloring, tagged = coloring, selected, viewpoint = WHOLE_MAP }: MapProps,
  frame: Frame,
): Drawing {
  const { theme } = frame;
  const { label, levels, levelOf, ordered } = coloring;
  const colors = levelColors(coloring, theme);
  const entries = levels.map(({ name }, i) => ({ label: name, shape: "circle" as const, fill: colors[i] }));
  const key = legend(entries, { x: 8, y: 20, width: frame.width - 16 }, theme, frame.height < 300 ? 2 : 4);
  const box = inset(frame, key.height + 24, 8, 20, 8);
  const placement = placementIn(box, extentOf(xy), viewpoint);
  const pixels = xy.map((value, i) => (i & 1 ? placement.top : placement.left) + placement.scale * value);
  const inView = [...levelOf.keys()].filter((row) => contains(box, pixels[2 * row], pixels[2 * row + 1]));
  const [rows, faint] = [1, 0].map((wanted) => inView.filter((row) => (selected?.[row] ?? 1) === wanted));
  const [drawn, drawnFaint] = [drawOf(rows, MOST_POINTS), drawOf(faint, MOST_POINTS / 2)];
  const crowded = drawn.length < rows.length;
  const radius = (crowded ? 0.7 : 1) * dotRadius(drawn.length + drawnFaint.length, box);
  const byLevel = (some: number[]) => [...group(some, (row) => levelOf[row])].sort((a, b) => a[0] - b[0]);
  const dots = (some: number[], fill: string): Mark => {
    const places = some.flatMap((row) => [pixels[2 * row], pixels[2 * row + 1]]);
    return { kind: "points", name: "samples", xy: places, radius, fill, opacity: 0.8 };
  };
  const densities = () =>
    ordered || levels.length > MOST_CONTOURED
      ? density(pixels, rows, box, theme.muted)
      : byLevel(rows).flatMap(([level, own]) => density(pixels, own, box, colors[level]));
  const inside = [
    ...(faint.length ? [dots(drawnFaint, greyOf(theme, 0.22))] : []),
    ...(crowded ? densities() : []),
    ...byLevel(drawn).map(([level, own]) => dots(own, colors[level])),
    ...tagMarks(anchorsOf(xy, tagged), tagged, placement, box, theme),
  ];
  const all = count(rows.length, selected ? "selected sample" : "sample");
  const note = crowded ? `Contours: ${all}. Dots: ${grouped(drawn.length)} of them.` : `${all}.`;
  return {
    marks: [
      { kind: "text", x: 8, y: 11, text: label, bold: true, fill: theme.ink },
      ...key.marks,
      { kind: "rect", ...box, stroke: theme.grid },
      { kind: "clip", box, marks: inside },
      { kind: "text", x: 8, y: frame.height - 9, text: note, size: 10, fill: theme.muted },
    ],
  };
}

function drawOf(rows: number[], most: number): number[] {
  return rows.length <= most ? rows : Array.from(new Random(0).choose(rows.length, most), (i) => rows[i]);
}

function density(pixels: Float32Array, rows: number[], box: Box, color: string): Mark[] {
  const cell = Math.sqrt((box.width * box.height) / GRID_CELLS);
  const [width, height] = [box.width, box.height].map((side) => Math.ceil(side / cell));
  const data = new Float32Array(width * height);
  for (const row of rows)
    data[
      Math.floor((pixels[2 * row + 1] - box.y) / cell) * width + Math.floor((pixels[2 * row] - box.x) / cell)
    ]++;
  blur2({ data, width, height }, 1.2);
  const densest = data
    .filter((value) => value > 0)
    .sort()
    .reverse();
  const thresholds = ENCLOSED.map((share) => {
    let held = 0;
    return densest.find((value) => (held += value) >= share * rows.length) ?? Infinity;
  });
  const shapes = contours().size([width, height]).thresholds(thresholds)([...data]);
  return shapes.flatMap(({ coordinates }) =>
    coordinates.flatMap((rings) =>
      rings.flatMap((ring, i): Mark[] => {
        if (ring.length < 12) return [];
        const corners = ring.filter((_, at) => at % 2 === 0);
        const xy = corners.flatMap(([x, y]) => [box.x + cell * x, box.y + cell * y]);
        // All rings but the first are holes.
        return [
          { kind: "line", xy, closed: true, stroke: color, opacity: 0.2, ...(i === 0 && { fill: color }) },
        ];
      }),
    ),
  );
}
