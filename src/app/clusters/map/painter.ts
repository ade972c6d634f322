import { rgb } from "d3";
import type { Placement } from "../../../figures/clusters/map-geometry.ts";

/** The dots in the order they are drawn in: x and y, and red, green, blue and opacity. */
export interface Dots {
  xy: Float32Array;
  colors: Uint8Array;
  /** How many of the first are the faint ones outside the selection. */
  faint: number;
}

/** All in the canvas's own pixels. */
export interface Shot extends Placement {
  radius: number;
  faintRadius: number;
}

export interface Painter {
  paint(dots: Dots, shot: Shot): void;
  close(): void;
}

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
  const packed = (color: string, opacity: number) => {
    const { r, g, b } = rgb(color);
    return new Uint32Array(Uint8Array.of(r, g, b, opacity).buffer)[0];
  };
  const [inks, grey] = [palette.map((color) => packed(color, 205)), packed(faintColor, 150)];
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
