import { pickRows, range, rowRange, stack, type Matrix } from "../../linalg/matrix.ts";
import type { Random } from "../../linalg/random.ts";
import type { Work } from "../../linalg/work.ts";
import type { EngineOptions } from "../options.ts";
import { RecentSamples } from "./recent-samples.ts";
import { Reservoir } from "./reservoir.ts";

/** All that the engine remembers of its stream: preprocessed samples, in two bounded stores. */
export class SampleStores {
  readonly reservoir: Reservoir;
  readonly recent: RecentSamples;
  private readonly warmup: number;

  constructor({ reservoir, recent, forget, seed }: EngineOptions, atoms: number, warmup?: Matrix) {
    // Both must hold enough samples to fit a dictionary and link its atoms.
    this.reservoir = new Reservoir(Math.max(reservoir, 2 * atoms), seed, {
      forget: forget && Math.max(forget, 2 * atoms),
    });
    this.recent = new RecentSamples(Math.max(recent, 4 * atoms));
    this.warmup = warmup?.rows ?? 0;
    if (warmup) for (const store of [this.reservoir, this.recent]) store.add(warmup);
  }

  /** An even draw of up to `older` samples from before the recent ones, and then those, in the order they came. */
  history(
    older: number,
    random: Random,
  ): { rows: Matrix; /** −1 for an older one. */ recentSlots: Int32Array } {
    const { reservoir, recent } = this;
    const { positions } = reservoir;
    const slots = recent.lastSlots();
    const before = range(0, reservoir.rows.rows).filter(
      (slot) => positions[slot] < reservoir.seen - slots.length,
    );
    const drawn = random.choose(before.length, Math.ceil(older)).map((i) => before[i]);
    drawn.sort((a, b) => positions[a] - positions[b]);
    return {
      rows: stack([pickRows(reservoir.rows, drawn), pickRows(recent.rows, slots)]),
      recentSlots: Int32Array.from([...drawn.fill(-1), ...slots]),
    };
  }

  /** Stores in the same state, whose samples have been through `convert`. */
  *converted(convert: (samples: Matrix) => Work<Matrix>): Work<SampleStores> {
    const { reservoir, recent } = this;
    return Object.assign(Object.create(SampleStores.prototype) as SampleStores, this, {
      reservoir: reservoir.withRows(yield* convert(reservoir.rows)),
      recent: recent.withRows(yield* convert(recent.rows)),
    });
  }

  /** Keeps the samples from stream position `at` on, but for those that the warm-up has already brought. */
  add(preprocessed: Matrix, labels: Int32Array, at: number): void {
    const known = Math.min(preprocessed.rows, Math.max(0, this.warmup - at));
    this.reservoir.add(rowRange(preprocessed, known));
    this.recent.addLabelled(rowRange(preprocessed, known), labels.subarray(known));
  }
}
