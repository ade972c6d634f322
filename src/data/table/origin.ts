import type { Delimiter } from "../readers/splitter.ts";

/** Where a table's rows stand in its text file. Rows of the file count from 1. */
export interface Origin {
  delimiter: Delimiter;
  bareVectors: boolean;
  /** Cells in a whole row. */
  width: number;
  headerRow?: number;
  /** Samples follow each other in the file, but for jumps: the first sample after each, with its row in the file. */
  jumps: ReadonlyMap<number, number>;
}
