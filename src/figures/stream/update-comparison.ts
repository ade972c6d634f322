import { extent, scaleLinear } from "d3";
import { count } from "../../data/wording.ts";
import type { Side, UpdateComparison } from "../../session/stream/update-comparison.ts";
import type { Box, Figure, Frame, Mark } from "../figure.ts";
import { ticksOf } from "../parts/axes.ts";
import { COLOR_BAR_WIDTH, colorBar } from "../parts/legend.ts";
import { ramp } from "../theme.ts";

const GAP = 12;
const HEADING = 20;
/** Narrower than this, the panels stand one above the other. */
const SIDE_BY_SIDE = 460;
/** The ramp's faintest colours would not show on the ground. */
const FAINT = 14;

function panelBoxes({ width, height }: Frame): Box[] {
  const room = width - COLOR_BAR_WIDTH - 2;
  return [0, 1].map((i) =>
    width < SIDE_BY_SIDE
      ? { x: 1, y: HEADING + (i * height) / 2, width: room, height: height / 2 - HEADING - 6 }
      : { x: 1 + (i * (room + GAP)) / 2, y: HEADING, width: (room - GAP) / 2, height: height - HEADING - 6 },
  );
}

/** The atoms before and after an update on one map, with each sample coloured by how far it is from them. */
export function updateComparisonFigure({ samples, before, after }: UpdateComparison): Figure {
  const sides = Object.entries({ Before: before, After: after });
  const farthest = Math.max(1e-3, ...before.distances, ...after.distances);
  const spans = [0, 1].map((axis) => extent(samples.filter((_, i) => i % 2 === axis)) as [number, number]);
  return {
    title: "Dictionary update",
    description: `The same samples under the dictionary before and after an update. The latest samples' mean distance to an atom went from ${before.latestDistance.toPrecision(3)} to ${after.latestDistance.toPrecision(3)}.`,
    heightFor: (width) => (width < SIDE_BY_SIDE ? 1.2 : 0.38) * width,
    key: (theme) => [{ label: "atom", shape: "diamond", stroke: theme.ink, fill: theme.signed[1] }],
    draw(frame) {
      const { theme } = frame;
      const colors = ramp(theme.ordered).slice(FAINT);
      const boxes = panelBoxes(frame);
      function panel(name: string, { atoms, distances }: Side, box: Box): Mark[] {
        const scales = [
          scaleLinear(spans[0], [box.x + 12, box.x + box.width - 12]),
          scaleLinear(spans[1], [box.y + box.height - 12, box.y + 12]),
        ];
        const place = (xy: Float32Array) => xy.map((value, i) => scales[i % 2](value));
        const places = place(samples);
        const levels = distances.map((distance) => Math.round(((colors.length - 1) * distance) / farthest));
        return [
          {
            kind: "text",
            x: box.x,
            y: box.y - 10,
            text: `${name}: ${count(atoms.length / 2, "atom")}`,
            fill: theme.ink,
            bold: true,
          },
          { kind: "rect", ...box, stroke: theme.grid },
          ...[...new Set(levels)]
            .sort((a, b) => a - b)
            .map((level): Mark => ({
              kind: "points",
              xy: places.filter((_, i) => levels[i >> 1] === level),
              radius: 3,
              fill: colors[level],
            })),
          {
            kind: "points",
            xy: place(atoms),
            shape: "diamond",
            radius: 3,
            fill: theme.signed[1],
            stroke: theme.ink,
            strokeWidth: 0.75,
            name: "atoms",
          },
        ];
      }
      const [first, last] = boxes;
      const beside = { ...last, y: first.y, height: last.y + last.height - first.y };
      const ticks = ticksOf(scaleLinear([0, farthest], [beside.y + beside.height, beside.y]), {}, 50);
      return {
        marks: [
          ...sides.flatMap(([name, side], i) => panel(name, side, boxes[i])),
          ...colorBar(beside, colors, ticks, "Distance to the nearest atom", theme),
        ],
      };
    },
    table: () => ({
      columns: ["kind", "x", "y", "distance before", "distance after"],
      rows: [
        ...Array.from(before.distances, (distance, i) => [
          "sample",
          samples[2 * i],
          samples[2 * i + 1],
          distance,
          after.distances[i],
        ]),
        ...sides.flatMap(([name, { atoms }]) =>
          Array.from({ length: atoms.length / 2 }, (_, i) => [
            `atom ${name.toLowerCase()}`,
            atoms[2 * i],
            atoms[2 * i + 1],
            "",
            "",
          ]),
        ),
      ],
    }),
  };
}
