import { rgb } from "d3";
import type { Placement } from "../../../figures/clusters/map-geometry.ts";

/** The dots in the order they are drawn in: x and y, and red, green, blue and a spare byte. */
export interface Dots {
  xy: Float32Array;
  colors: Uint8Array;
  /** How many of the first are the faint ones outside the selection. */
  faint: number;
}

/** Lengths are in the canvas's own pixels. */
export interface DotLayout extends Placement {
  radius: number;
  faintRadius: number;
  /** Of the selected dots. Where they pile up it is lower, so that their density shows. */
  opacity: number;
}

export interface Painter {
  paint(dots: Dots, layout: DotLayout): void;
  close(): void;
}

export const FAINT_OPACITY = 0.6;

/** A prime, so that stepping by it visits every row of fewer rows than that. */
const STRIDE = 1_000_000_007;

/** Selected dots go on top. Rows are taken out of the file's order, or its last class would cover the others. */
export function dotsOf(
  xy: Float32Array,
  levelOf: Uint16Array,
  palette: string[],
  faintColor: string,
  selected?: Uint8Array,
): Dots {
  const n = levelOf.length;
  const packed = (color: string) => {
    const { r, g, b } = rgb(color);
    return new Uint32Array(Uint8Array.of(r, g, b, 0).buffer)[0];
  };
  const [inks, grey] = [palette.map((color) => packed(color)), packed(faintColor)];
  const faint = selected ? selected.reduce((all, own) => all - own, n) : 0;
  const [places, colors] = [new Float32Array(2 * n), new Uint32Array(n)];
  const next = [0, faint];
  for (let i = 0, row = 0; i < n; i++, row = (row + STRIDE) % n) {
    const own = selected ? selected[row] : 1;
    const at = next[own]++;
    places[2 * at] = xy[2 * row];
    places[2 * at + 1] = xy[2 * row + 1];
    colors[at] = own ? inks[levelOf[row]] : grey;
  }
  return { xy: places, colors: new Uint8Array(colors.buffer), faint };
}
