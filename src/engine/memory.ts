import { pickRows, rowRange, zeros, type Matrix } from "../linalg/matrix.ts";
import type { EngineOptions } from "./options.ts";
import { hash, type Random } from "../linalg/random.ts";

/** No store holds more values than this (256 MB), however wide the samples are. */
const MOST_VALUES = 2 ** 26;

/** A bounded set of rows. */
abstract class Store {
  protected added = 0;
  protected capacity: number;
  /** Whether, once it is full, the next rows take the slots that follow. */
  protected abstract readonly inTurn: boolean;
  private slots = zeros(0, 0);

  constructor(capacity: number) {
    this.capacity = capacity;
  }

  /** What is held, in slot order, sharing the store's memory. */
  get rows(): Matrix {
    return rowRange(this.slots, 0, Math.min(this.added, this.capacity));
  }

  add(samples: Matrix): void {
    this.capacity = Math.max(2, Math.min(this.capacity, Math.floor(MOST_VALUES / samples.cols)));
    const needed = Math.min(this.added + samples.rows, this.capacity);
    if (needed > this.slots.rows) {
      const larger = zeros(Math.min(this.capacity, 16 * needed), samples.cols);
      larger.data.set(this.rows.data);
      this.slots = larger;
    }
    for (let i = 0; i < samples.rows;) {
      const slot = this.added < this.capacity ? this.added : this.slotWhenFull();
      const run =
        this.added < this.capacity || this.inTurn ? Math.min(samples.rows - i, this.capacity - slot) : 1;
      if (slot < this.capacity) this.slots.data.set(rowRange(samples, i, i + run).data, slot * samples.cols);
      i += run;
      this.added += run;
    }
  }

  /** The slot the next row takes; one past the capacity drops the row. */
  protected abstract slotWhenFull(): number;
}

/**
 * An even draw from the whole stream (Vitter's algorithm R). With `forget`, the stream counts as never longer than
 * that, so a sample's chance to be held decays exponentially with that mean age.
 */
export class Reservoir extends Store {
  protected readonly inTurn = false;
  private readonly seed: number;
  private readonly horizon: number;

  constructor(capacity: number, seed: number, forget = 0) {
    super(Math.min(capacity, forget || Infinity));
    this.seed = seed;
    this.horizon = forget || Infinity;
  }

  protected slotWhenFull(): number {
    const draw = hash(this.seed, this.added, Math.floor(this.added / 2 ** 32)) / 2 ** 32;
    return Math.floor(draw * Math.min(this.added + 1, this.horizon));
  }

  /** Up to `count` of the held rows, in random order. */
  draw(count: number, random: Random): Matrix {
    return pickRows(this.rows, random.choose(this.rows.rows, count));
  }
}

/** The latest rows, each with the label it was last given. */
export class Recent extends Store {
  protected readonly inTurn = true;
  private readonly given = new Int32Array(this.capacity).fill(-1);

  protected slotWhenFull(): number {
    return this.added % this.capacity;
  }

  /** In slot order, sharing the store's memory. */
  get labels(): Int32Array {
    return this.given.subarray(0, this.rows.rows);
  }

  addLabelled(samples: Matrix, labels: Int32Array): void {
    const first = this.added;
    this.add(samples);
    labels.forEach((label, i) => (this.given[(first + i) % this.capacity] = label));
  }

  /** Up to `count` rows, oldest first. */
  last(count: number): Matrix {
    const length = Math.min(count, this.rows.rows);
    return pickRows(
      this.rows,
      Array.from({ length }, (_, i) => (this.added - length + i) % this.capacity),
    );
  }
}

/** All that the engine remembers of its stream: described samples, in two bounded stores. */
export class Memory {
  readonly reservoir: Reservoir;
  readonly recent: Recent;
  private readonly warmup: number;

  constructor({ reservoir, recent, forget, seed }: EngineOptions, atoms: number, warmup?: Matrix) {
    // Both must hold enough samples to fit a dictionary and link its atoms.
    this.reservoir = new Reservoir(
      Math.max(reservoir, 2 * atoms),
      seed,
      forget && Math.max(forget, 2 * atoms),
    );
    this.recent = new Recent(Math.max(recent, 4 * atoms));
    this.warmup = warmup?.rows ?? 0;
    if (warmup) for (const store of [this.reservoir, this.recent]) store.add(warmup);
  }

  /** Keeps the samples from stream position `at` on, but for those that the warm-up has already brought. */
  add(described: Matrix, labels: Int32Array, at: number): void {
    const known = Math.min(described.rows, Math.max(0, this.warmup - at));
    this.reservoir.add(rowRange(described, known));
    this.recent.addLabelled(rowRange(described, known), labels.subarray(known));
  }
}
