import { range } from "../../linalg/matrix.ts";
import { clusterPhrase, type Naming } from "../../session/clusters/naming.ts";
import type { Gallery } from "../../session/snapshot.ts";
import type { Box, Drawing, Figure, Frame, Mark } from "../figure.ts";
import { INDIRECT_NOTE, mosaic, pixelsOf } from "../parts/pictures.ts";
import { clusterColor } from "../theme.ts";

const NOTE_HEIGHT = 16;

export interface AtomGallery extends Figure {
  atomAt(target: number): number;
}

/** Every atom's picture, grouped and underlined by cluster. */
export function gallery(
  { pictures, indirect }: Gallery,
  atomLabels: Int32Array,
  selected?: number,
  names?: Naming["names"],
): AtomGallery {
  const order = range(0, atomLabels.length).sort((a, b) => atomLabels[a] - atomLabels[b] || a - b);
  const gap = Math.max(1, Math.round(pictures.height / 7));
  const [pitchX, pitchY] = [pictures.width + gap, pictures.height + gap];

  function draw({ width, height: whole, theme }: Frame): Drawing {
    const height = whole - NOTE_HEIGHT;
    const scaleFor = (columns: number) =>
      Math.min(width / columns / pitchX, height / Math.ceil(order.length / columns) / pitchY);
    const columns = range(1, order.length + 1).reduce((best, next) =>
      scaleFor(next) > scaleFor(best) ? next : best,
    );
    const scale = scaleFor(columns);
    const [stepX, stepY] = [pitchX * scale, pitchY * scale];
    const left = (width - columns * stepX + gap * scale) / 2;
    const tile = (place: number): Box => ({
      x: left + (place % columns) * stepX,
      y: Math.floor(place / columns) * stepY,
      width: pictures.width * scale,
      height: pictures.height * scale,
    });
    const all = { x: left, y: 0, width: columns * stepX, height: Math.ceil(order.length / columns) * stepY };
    const underlines = Array.from(order, (atom, place): Mark => {
      const box = tile(place);
      return {
        kind: "rect",
        ...box,
        y: box.y + box.height,
        height: 0.7 * gap * scale,
        fill: clusterColor(atomLabels[atom]),
      };
    });
    const marks: Mark[] = [
      mosaic(pictures, order, columns, gap, all),
      ...underlines,
      {
        kind: "text",
        x: left,
        y: whole - 7,
        text: indirect ? INDIRECT_NOTE : "Underlined by cluster.",
        size: 10,
        fill: theme.muted,
      },
    ];
    if (selected !== undefined)
      marks.push({ kind: "rect", ...tile(order.indexOf(selected)), stroke: theme.signed[1], strokeWidth: 3 });
    return {
      marks,
      targets: {
        count: order.length,
        columns,
        at(x, y) {
          const column = Math.floor((x - left) / stepX);
          const place = Math.floor(y / stepY) * columns + column;
          return column >= 0 && column < columns && place >= 0 && place < order.length ? place : undefined;
        },
        describe: (place) => ({
          label: `Atom ${order[place] + 1}, ${clusterPhrase(names, atomLabels[order[place]])}`,
          box: tile(place),
        }),
      },
    };
  }

  return {
    title: "Atoms",
    description: `Pictures of the ${order.length} atoms, grouped by cluster. ${indirect ? INDIRECT_NOTE : ""}`,
    draw,
    atomAt: (target) => order[target],
    table: () => ({
      columns: ["atom", "cluster", ...Array.from(pixelsOf(pictures, 0), (_, k) => `grey ${k + 1}`)],
      rows: Array.from(order, (atom) => [atom + 1, atomLabels[atom], ...pixelsOf(pictures, atom)]),
    }),
  };
}
