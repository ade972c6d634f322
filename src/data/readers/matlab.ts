import type { Numbers } from "../table/grid.ts";
import { sparseFromParts } from "./sparse-parts.ts";
import { sizeOf, text, unreadable, type Variable } from "./variable.ts";

// MATLAB's kinds of array, which its file formats and Octave's share.

/** Structs and cells are followed this far down. */
export const DEEPEST = 8;

/** A char matrix holds one padded string a row, stored by columns. */
export function charArray(name: string, rows: number, codes: Numbers): Variable {
  const values = Array.from({ length: rows }, (_, row) => {
    let value = "";
    for (let at = row; at < codes.length; at += rows) value += String.fromCharCode(codes[at]);
    return value.trim();
  });
  return text(name, values);
}

/** A cell array of single strings or numbers is one vector; any other stands for the arrays in it. */
export function cellArray(name: string, items: readonly Variable[][]): Variable[] {
  const values = items.map(([item, other]) => {
    if (!item) return "";
    if (other || sizeOf(item.shape) !== 1) return undefined;
    return item.kind === "text" ? item.values[0] : item.kind === "dense" ? String(item.data[0]) : undefined;
  });
  return values.every((value) => value !== undefined) ? [text(name, values)] : items.flat();
}

/** MATLAB compresses columns, which are the rows of the transpose. */
export function sparseArray(
  name: string,
  shape: readonly number[],
  indices: Numbers,
  starts: Numbers,
  values: Numbers,
): Variable {
  return sparseFromParts(name, { data: values, indices, indptr: starts, shape, format: "csc" });
}

/** From entries of a row and a column, both from 1, and a value: parts 0, 1 and 2. */
export function sparseTriplets(
  name: string,
  shape: readonly number[],
  length: number,
  entry: (k: number, part: number) => number,
): Variable {
  const [row, indices, data] = [0, 1, 2].map((part) =>
    Float64Array.from({ length }, (_, k) => entry(k, part) - Number(part < 2)),
  );
  return sparseFromParts(name, { data, indices, row, shape });
}

export function objectArray(name: string): Variable {
  return unreadable(
    name,
    "is a MATLAB object such as a table, string or categorical; save it through table2array, cellstr or double",
  );
}
