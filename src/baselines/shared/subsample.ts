import { Reservoir } from "../../engine/stream/reservoir.ts";

const DRAWS = 22;

/** Where a method keeps the samples that it will solve for. */
export function subsampleOf(limit: number, seed: number): Reservoir {
  return new Reservoir(limit, seed, { purpose: DRAWS });
}

export function subsampleNotes({ seen, rows: { rows } }: Reservoir): string[] {
  if (seen === rows) return [];
  const [part, all] = [rows, seen].map((count) => count.toLocaleString("en"));
  return [
    `The clusters were found in a subsample of ${part} of the ${all} samples, and extended to the rest.`,
  ];
}
