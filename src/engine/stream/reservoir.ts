import { pickRows, type Matrix } from "../../linalg/matrix.ts";
import { hash, Random } from "../../linalg/random.ts";
import { RowStore } from "./row-store.ts";

export interface ReservoirOptions {
  /** The stream counts as never longer than this, so a sample's chance to be held decays with that mean age. */
  forget?: number;
  /** Tells this reservoir's random numbers from the engine's under the same seed. */
  purpose?: number;
}

/** A seeded, even draw from the whole stream (Vitter's algorithm R). */
export class Reservoir extends RowStore {
  /** The stream position of each held row. */
  readonly positions: number[] = [];
  protected readonly inTurn = false;

  constructor(
    capacity: number,
    private readonly seed: number,
    private readonly options: ReservoirOptions = {},
  ) {
    super(Math.min(capacity, options.forget || Infinity));
  }

  get seen(): number {
    return this.added;
  }

  /** Up to `count` of the held rows, in random order. */
  draw(count: number, random: Random): Matrix {
    return pickRows(this.rows, random.choose(this.rows.rows, count));
  }

  /** What is held, in the stream's order. */
  inOrder(): { rows: Matrix; positions: number[] } {
    const slots = [...this.positions.keys()].sort((a, b) => this.positions[a] - this.positions[b]);
    return { rows: pickRows(this.rows, slots), positions: slots.map((slot) => this.positions[slot]) };
  }

  protected slotWhenFull(): number {
    const { seed, added } = this;
    const { forget, purpose } = this.options;
    const draw = purpose ? hash(seed, purpose, added) : hash(seed, added, Math.floor(added / 2 ** 32));
    return Math.floor((draw / 2 ** 32) * Math.min(added + 1, forget || Infinity));
  }

  protected override placed(slot: number, count: number): void {
    for (let i = 0; i < count && slot + i < this.capacity; i++) this.positions[slot + i] = this.added + i;
  }
}
