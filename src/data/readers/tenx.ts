import { InputError } from "../../engine/errors.ts";
import { checkLimit } from "../limits.ts";
import { selectColumns } from "../table/sparse-entries.ts";
import { count } from "../wording.ts";
import type { ByteStream } from "./bytes.ts";
import { forEachLine } from "./lines.ts";
import type { Variable } from "./variable.ts";

// 10x Genomics' counts of genes × cells, from a folder of three files or from HDF5.

const MATRIX = /^(.*?)(?:matrix|counts?)?\.mtx(?:\.gz)?$/i;
const BARCODES = /^(.*?)barcodes\.(?:tsv|csv|txt)(?:\.gz)?$/i;
const GENES = /^(.*?)(?:features|genes|peaks)\.(?:tsv|csv|txt|bed)(?:\.gz)?$/i;
const MAIN_TYPE = "Gene Expression";

export interface TenxFiles {
  readonly matrix: number;
  readonly barcodes?: number;
  readonly genes?: number;
}

/**
 * Each matrix among the paths that has a list of barcodes or genes beside it. The lists have no signature, so here names
 * must tell. Where Cell Ranger's filtered matrix is there, its raw one and the rest of its output are passed over.
 */
export function findTenxFiles(paths: readonly string[]): TenxFiles[] {
  const matrices = paths.filter((path) => MATRIX.test(path));
  const found = paths.flatMap((path, matrix) => {
    const prefix = MATRIX.exec(path)?.[1];
    if (prefix === undefined) return [];
    const [barcodes, genes] = [BARCODES, GENES].map((pattern) => {
      const at = paths.findIndex((other) =>
        matrices.length === 1 ? pattern.test(other) : pattern.exec(other)?.[1] === prefix,
      );
      return at < 0 ? undefined : at;
    });
    return barcodes === undefined && genes === undefined ? [] : [{ matrix, barcodes, genes }];
  });
  const filtered = found.filter(({ matrix }) => /filtered_\w*bc_matri/.test(paths[matrix]));
  return filtered.length > 0 ? filtered : found;
}

/** The lines of a list of barcodes or genes, each in its cells. */
export async function readList(bytes: ByteStream): Promise<string[][]> {
  const lines: string[][] = [];
  await forEachLine(bytes, (line) => {
    if (line.trim() === "") return;
    const cells = structuredClone(line).split(line.includes("\t") ? "\t" : /[,;]/);
    checkLimit("samples", lines.push(cells.map((cell) => cell.trim().replace(/^"(.*)"$/, "$1"))));
  });
  return lines;
}

/** Names a Matrix Market matrix by the lists beside it, which also show which way it lies. */
export function withLists(matrix: Variable, barcodes?: string[][], genes?: string[][]): Variable[] {
  // A list may have a header, when it has been through R or pandas.
  const fitted = (list: string[][] | undefined, length: number) =>
    list?.length === length + 1 ? list.slice(1) : list;
  for (const axis of [1, 0]) {
    const [cells, features] = [fitted(barcodes, matrix.shape[axis]), fitted(genes, matrix.shape[1 - axis])];
    if (
      (cells && cells.length !== matrix.shape[axis]) ||
      (features && features.length !== matrix.shape[1 - axis])
    )
      continue;
    // A peak is a chromosome, a start and an end.
    const names = features?.map(([id, name, third]) =>
      /^\d+$/.test(third ?? "") ? `${id}:${name}-${third}` : name || id,
    );
    const types = features?.every((line) => /^\D/.test(line[2] ?? ""))
      ? features.map((line) => line[2])
      : undefined;
    const ids = cells?.map((line) => (/^\d*$/.test(line[0]) && line[1]) || line[0]);
    return cellCounts(matrix, axis, ids, names, types);
  }
  const lists = [barcodes && count(barcodes.length, "barcode"), genes && count(genes.length, "gene")].filter(
    Boolean,
  );
  throw new InputError(
    `its matrix is ${matrix.shape.join(" × ")}, but there are ${lists.join(" and ")}. Give the three files of one run.`,
  );
}

/** Counts with their names. Features of several types, such as genes and antibodies, are not mixed. */
export function cellCounts(
  matrix: Variable,
  samplesAxis: number,
  barcodes?: readonly string[],
  genes?: readonly string[],
  types?: readonly string[],
): Variable[] {
  const axisNames = (names?: readonly string[]) =>
    samplesAxis === 0 ? [barcodes, names] : [names, barcodes];
  const kinds = [...new Set(types)];
  if (
    !types ||
    kinds.length < 2 ||
    kinds.length > 20 ||
    matrix.kind !== "sparse" ||
    samplesAxis !== 1 ||
    !matrix.transposed
  )
    return [{ ...matrix, samplesAxis, axisNames: axisNames(genes) }];
  return kinds.map((kind) => {
    const part = selectColumns(matrix.matrix, (col) => types[col] === kind);
    return {
      ...matrix,
      name: kind,
      shape: [part.cols, part.rows],
      matrix: part,
      samplesAxis,
      axisNames: axisNames(genes?.filter((_, col) => types[col] === kind)),
      secondary: kinds.includes(MAIN_TYPE) && kind !== MAIN_TYPE,
    };
  });
}
