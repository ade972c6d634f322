import { membersOf } from "../../../engine/labels/kmeans.ts";
import { clamp } from "../../../linalg/elementwise.ts";

/** The map's points by the square they lie in, so that the pointer finds one among a million at once. */
export class PointGrid {
  private readonly side: number;
  private sorted?: Int32Array[];

  constructor(private readonly xy: Float32Array) {
    this.side = clamp(Math.round(Math.sqrt(xy.length / 16)), 1, 256);
  }

  /** Made when the pointer first comes, which keeps it out of the map's first drawing. */
  private get squares(): Int32Array[] {
    if (this.sorted) return this.sorted;
    const { xy } = this;
    const squareOf = new Int32Array(xy.length / 2).map(
      (_, i) => this.line(xy[2 * i + 1]) * this.side + this.line(xy[2 * i]),
    );
    return (this.sorted = membersOf(squareOf, this.side ** 2));
  }

  /** The nearest point within reach, of those that the mask holds. */
  nearest(x: number, y: number, reach: number, mask?: Uint8Array): number | undefined {
    const { xy } = this;
    let best: number | undefined;
    let least = reach ** 2;
    for (let down = this.line(y - reach); down <= this.line(y + reach); down++) {
      for (let across = this.line(x - reach); across <= this.line(x + reach); across++) {
        for (const i of this.squares[down * this.side + across]) {
          const square = (xy[2 * i] - x) ** 2 + (xy[2 * i + 1] - y) ** 2;
          if (square >= least || mask?.[i] === 0) continue;
          best = i;
          least = square;
        }
      }
    }
    return best;
  }

  /** The larger of two points' distances across and down. */
  apart(i: number, j: number): number {
    const { xy } = this;
    return Math.max(Math.abs(xy[2 * i] - xy[2 * j]), Math.abs(xy[2 * i + 1] - xy[2 * j + 1]));
  }

  private line(value: number): number {
    return clamp(Math.floor(((value + 1) / 2) * this.side), 0, this.side - 1);
  }
}
