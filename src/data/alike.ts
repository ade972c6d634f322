import type { RowSource } from "../engine/features/input.ts";
import { range } from "../linalg/matrix.ts";

/** A warning if no two samples differ. */
export function alikeWarnings(source: RowSource, samples: number): string[] {
  const valuesOf = (row: number): ArrayLike<number>[] => {
    const rows = range(row, row + 1);
    const sparse = source.readSparse?.(rows);
    return sparse ? [sparse.indices, sparse.values] : [source.readExact?.(rows) ?? source.read(rows).data];
  };
  const first = valuesOf(0).map((part) => Float64Array.from(part));
  const same = (part: ArrayLike<number>, i: number) =>
    part.length === first[i].length && first[i].every((value, at) => Math.fround(value - part[at]) === 0);
  for (let row = 1; row < samples; row++) if (!valuesOf(row).every(same)) return [];
  return samples > 1
    ? ["Warning: all samples are the same, or differ by less than 1e-45, so any clusters are arbitrary."]
    : [];
}
