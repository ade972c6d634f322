import { unlabelledClass, type Truth } from "../data/dataset.ts";
import { MAX_CLUSTERS, type Change } from "../engine/options.ts";
import { paperRule } from "./presets.ts";
import type { Overrides, Settings } from "./settings.ts";

// An endless stream's true classes are not all in its warm-up. Unless the count is given, it rises with each new one.

/** What a new class changes, if anything. */
export function changeForNewClass({ clusters, recipe }: Settings, given: Overrides): Change | undefined {
  if (given.clusters !== undefined || clusters === "auto" || clusters >= MAX_CLUSTERS) return undefined;
  const atoms = recipe === "paper" && given.atoms === undefined ? paperRule(clusters + 1).atoms : undefined;
  return { clusters: clusters + 1, ...(atoms && { atoms }) };
}

/** The place of the first row whose class is not among the `known` first, or −1. Classes are numbered as they come. */
export function firstNewClass(truth: Truth, rows: Int32Array, known: number): number {
  const codes = truth.of(rows);
  const none = unlabelledClass(truth) ?? Infinity;
  return codes.findIndex((code) => code !== none && code - Number(code > none) >= known);
}
