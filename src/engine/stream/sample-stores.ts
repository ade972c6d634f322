import { rowRange, type Matrix } from "../../linalg/matrix.ts";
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

  /** Keeps the samples from stream position `at` on, but for those that the warm-up has already brought. */
  add(preprocessed: Matrix, labels: Int32Array, at: number): void {
    const known = Math.min(preprocessed.rows, Math.max(0, this.warmup - at));
    this.reservoir.add(rowRange(preprocessed, known));
    this.recent.addLabelled(rowRange(preprocessed, known), labels.subarray(known));
  }
}
