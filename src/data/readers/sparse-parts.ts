import { InputError } from "../../engine/errors.ts";
import { checkLimit } from "../limits.ts";
import type { Numbers } from "../table/grid.ts";
import { EntryBuilder, sumRepeats } from "../table/sparse-entries.ts";
import { isSound } from "../table/sparse.ts";
import { quote } from "../wording.ts";
import type { Variable } from "./variable.ts";

/** The arrays in which SciPy, and those who follow it, store a sparse matrix. */
export interface SparseParts {
  readonly data: Numbers;
  /** With `indptr` a compressed matrix's, else each entry's column. */
  readonly indices: Numbers;
  readonly indptr?: Numbers;
  readonly row?: Numbers;
  readonly shape?: readonly number[];
  /** Such as "csr" or "csc_matrix". Without it, the shape shows which way the matrix is compressed. */
  readonly format?: string;
}

const PART = /^(.*?)[._]?(data|values|indices|indptr|rows?|cols?|shape|format|_is_array)$/;
const USUAL_NAMES: Record<string, string> = { values: "data", rows: "row", cols: "col" };

/** Puts each sparse matrix in place of its parts, which share a group or the start of their names. */
export function joinSparseParts(variables: readonly Variable[]): Variable[] {
  const groups = new Map<string, Map<string, Variable>>();
  for (const variable of variables) {
    const [, prefix, part] = PART.exec(variable.name) ?? [];
    if (part)
      groups.set(
        prefix,
        (groups.get(prefix) ?? new Map<string, Variable>()).set(USUAL_NAMES[part] ?? part, variable),
      );
  }
  let joined = [...variables];
  for (const [name, parts] of groups) {
    const [data, indices, indptr, row, col, shape] = ["data", "indices", "indptr", "row", "col", "shape"].map(
      (part) => {
        const variable = parts.get(part);
        return variable?.kind === "dense" && variable.shape.filter((length) => length > 1).length < 2
          ? variable.data
          : undefined;
      },
    );
    const stated = parts.get("format");
    const format = stated?.kind === "text" ? stated.values[0] : undefined;
    if (format && shape && /^(?:bsr|dia)/.test(format))
      throw new InputError("its sparse matrix is stored in blocks or diagonals. Save it after .tocsr().");
    const columns = indptr
      ? indices
      : row && row.length === data?.length && row.every(Number.isInteger) && col;
    if (!data || !columns) continue;
    const matrix = sparseFromParts(name, {
      data,
      indices: columns,
      indptr,
      row,
      shape: shape && [...shape],
      format,
    });
    const used = new Set(parts.values());
    joined = [...joined.filter((variable) => !used.has(variable)), matrix];
  }
  return joined;
}

export function sparseFromParts(name: string, parts: SparseParts): Variable {
  const { data, indices, indptr, row, format = "" } = parts;
  const subject = name ? `sparse ${quote(name)}` : "its sparse matrix";
  const damaged = () => new InputError(`the indices of ${subject} are damaged.`);
  const lines = indptr ? indptr.length - 1 : extent(row ?? []);
  const byColumns = format.startsWith("csc");
  const shape = parts.shape ?? (byColumns ? [extent(indices), lines] : [lines, extent(indices)]);
  if (shape.length !== 2 || shape.some((length) => length !== length >>> 0)) throw damaged();
  checkLimit("samples", Math.max(...shape), subject);
  const notes = parts.shape
    ? []
    : [`The file gives no shape for ${subject}; ${shape.join(" × ")} is taken from its indices.`];
  if (!indptr) {
    if (row?.length !== data.length || indices.length !== data.length) throw damaged();
    const builder = new EntryBuilder();
    data.forEach((value, k) => {
      if (![row[k], indices[k]].every((index, axis) => index === index >>> 0 && index < shape[axis]))
        throw damaged();
      builder.add(row[k], indices[k], value);
    });
    return { kind: "sparse", name, shape, matrix: builder.finish(shape[0], shape[1]), notes };
  }
  const transposed = byColumns || (!format.startsWith("csr") && lines !== shape[0]);
  const [rows, cols] = transposed ? shape.toReversed() : shape;
  const matrix = { rows, cols, starts: indptr, indices, values: data };
  if (!isSound(matrix)) throw damaged();
  return { kind: "sparse", name, shape, matrix: sumRepeats(matrix), transposed, notes };
}

function extent(indices: Iterable<number>): number {
  let highest = -1;
  for (const index of indices) highest = Math.max(highest, index);
  return highest + 1;
}
