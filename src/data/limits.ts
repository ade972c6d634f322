import { grouped } from "./wording.ts";
import { InputError } from "../engine/errors.ts";

/** What the readers take. Each is checked before the memory it guards is taken. */
export const LIMITS = {
  /** A binary file after decompression; browsers give no larger buffer. */
  binaryBytes: 2 ** 31 - 2 ** 21,
  /** Text after decompression. It is read in pieces, so it may be larger. */
  textBytes: 2 ** 33,
  /** A workbook's XML, which is parsed as one string a sheet. */
  workbookBytes: 2 ** 28,
  sheetCells: 20_000_000,
  lineCharacters: 2 ** 24,
  /** One JSON value that is parsed whole: a record, or a file that is one object. */
  jsonCharacters: 2 ** 28,
  /** A Parquet file's group of rows, which is decoded whole. */
  groupValues: 150_000_000,
  /** Variables and the items of their cells in an Octave file. */
  cellItems: 2_000_000,
  samples: 20_000_000,
  features: 200_000,
  /** Stored values: every cell of a dense table, the non-zeros of a sparse one. */
  values: 500_000_000,
  /** Different values in a text column that becomes one-hot, and different labels. */
  categories: 1000,
  /** Arrays in one file. */
  variables: 10_000,
  /** In a folder or an archive. */
  files: 200_000,
  picturePixels: 50_000_000,
} as const;

const WORDS: Record<keyof typeof LIMITS, string> = {
  binaryBytes: "bytes",
  textBytes: "bytes of text",
  workbookBytes: "bytes of sheets",
  sheetCells: "cells",
  lineCharacters: "characters",
  jsonCharacters: "characters",
  groupValues: "values",
  cellItems: "variables and items",
  samples: "rows",
  features: "features",
  values: "values",
  categories: "different values",
  variables: "arrays",
  files: "files",
  picturePixels: "pixels",
};

export function checkLimit(limit: keyof typeof LIMITS, amount: number, subject = "it"): void {
  if (amount <= LIMITS[limit]) return;
  const most = grouped(LIMITS[limit]);
  throw new InputError(`${subject} has more than ${most} ${WORDS[limit]}, the limit. Save a smaller part.`);
}

/** Real data packs a few dozen times at best. Far more, once it is this large, is made to exhaust the reader. */
const BOMB = { bytes: 2 ** 25, ratio: 250 };

export function checkPacking(packed: number, unpacked: number): void {
  if (unpacked <= BOMB.bytes || unpacked <= BOMB.ratio * packed) return;
  throw new InputError(
    `it unpacks to more than ${BOMB.ratio} times its size, as a compression bomb does. If you trust it, unpack it first.`,
  );
}
