import { InputError } from "../../engine/errors.ts";
import { isRecord } from "../table/records.ts";

// What Parquet and Arrow share.

/** Runs a library's decoding, whose own errors mean nothing to a user. */
export async function damagedAs<T>(format: string, part: string, decode: () => T | Promise<T>): Promise<T> {
  try {
    return await decode();
  } catch (error) {
    if (error instanceof InputError) throw error;
    const unknown = error instanceof Error && /unsupported|not supported/i.test(error.message);
    const cause = unknown ? "is damaged, or uses a rare type or compression" : "is cut off or damaged";
    throw new InputError(`this ${format} file ${cause}: ${part} cannot be read. Save it again, or as CSV.`);
  }
}

/** The columns that hold a pandas index, from the description that pandas leaves in the file. */
export function pandasIndex(description = "{}"): string[] {
  let parsed: unknown;
  try {
    parsed = JSON.parse(description);
  } catch {
    return [];
  }
  const index: unknown[] =
    isRecord(parsed) && Array.isArray(parsed.index_columns) ? parsed.index_columns : [];
  // A named index may be anything that the frame was keyed by, and is judged as other columns are.
  return index.filter(
    (name): name is string => typeof name === "string" && name.startsWith("__index_level_"),
  );
}
