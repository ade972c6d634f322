import { InputError } from "../../engine/errors.ts";
import { checkLimit } from "../limits.ts";
import type { Variable } from "../readers/variable.ts";
import { TableBuilder } from "../table/builder.ts";
import { stackGrids, stridedGrid } from "../table/grid.ts";
import { sparseGrid, transposeSparse } from "../table/sparse.ts";
import { cellAt, cellText, copiedCell, tableOf, textsAt, type Table } from "../table/table.ts";
import { namingColumns } from "./columns.ts";
import { namesSpecimen } from "./names.ts";
import type { Raster } from "./pictures.ts";

/** A variable with one sample a row. */
export interface Samples {
  readonly table: Table;
  /** Set when the array's own dimensions say that a sample is a picture. */
  readonly raster?: Raster;
}

const CHANNELS = [1, 3, 4];

/** Which end of an array counts the samples when no labels say so. */
export function usualAxis(variable: Variable): number {
  const { shape, matlab, samplesAxis } = variable;
  if (samplesAxis !== undefined) return samplesAxis;
  if (variable.kind === "table") return Number(columnsAreSpecimens(variable.table));
  const last = shape.length - 1;
  if (last < 2) return 0;
  if (last === 3 && CHANNELS.includes(shape[2]) && !CHANNELS.includes(shape[3])) return last;
  if (last > 2 || CHANNELS.includes(shape[last]) || shape[1] === shape[2]) return 0;
  return shape[0] === shape[1] || (matlab && shape[last] > shape[0]) ? last : 0;
}

function columnsAreSpecimens(table: Table): boolean {
  const names = table.names?.slice(1, 200) ?? [];
  return (
    names.length > 1 && names.filter(namesSpecimen).length > 0.8 * names.length && namingColumns(table) > 0
  );
}

export function samplesAlong(variable: Variable, axis: number): Samples {
  const samples = valuesAlong(variable, axis);
  if (!variable.axisNames) return samples;
  const [rowNames, names] = [axis, 1 - axis].map((along) => {
    const given = variable.axisNames?.[along];
    return given?.length === variable.shape[along] ? given : undefined;
  });
  return { ...samples, table: { ...samples.table, rowNames, names } };
}

function valuesAlong(variable: Variable, axis: number): Samples {
  const { shape } = variable;
  checkLimit("samples", shape[axis]);
  checkLimit(
    "features",
    shape.reduce((product, length, i) => (i === axis ? product : product * length), 1),
    "a sample",
  );
  switch (variable.kind) {
    case "table":
      return { table: axis === 0 ? variable.table : transposeTable(variable.table) };
    case "sparse": {
      const stored = (axis === 1) === Boolean(variable.transposed);
      return { table: tableOf(sparseGrid(stored ? variable.matrix : transposeSparse(variable.matrix))) };
    }
    case "dense": {
      const inner = shape
        .map((length, i) => ({ length, stride: variable.strides[i] }))
        .filter(({ length }, i) => i !== axis && length > 1);
      // Colour goes last, so that every array of pictures is laid out alike.
      if (inner.length === 3 && CHANNELS.includes(inner[0].length) && !CHANNELS.includes(inner[2].length))
        inner.push(...inner.splice(0, 1));
      let offsets = [0];
      for (const { length, stride } of inner)
        offsets = offsets.flatMap((offset) => Array.from({ length }, (_, i) => offset + i * stride));
      const table = tableOf(
        stridedGrid(variable.data, shape[axis], variable.strides[axis], Uint32Array.from(offsets)),
      );
      const [lines, length, channels = 1] = inner.map((dimension) => dimension.length);
      const pictures =
        inner.length >= 2 && inner.length <= 3 && CHANNELS.includes(channels) && Math.min(lines, length) > 1;
      return { table, raster: pictures ? { lines, length, channels, planar: false } : undefined };
    }
    default:
      throw new InputError("it holds text alone, and no numbers to cluster.");
  }
}

/** The header names the samples, and the first column, if it is no sample, the features. */
export function transposeTable(table: Table): Table {
  const { rows, cols } = table.grid;
  const first = namingColumns(table);
  const column = (col: number) => Array.from({ length: rows }, (_, row) => copiedCell(table, row, col));
  const builder = new TableBuilder(rows);
  for (let col = first; col < cols; col++) builder.add(column(col));
  return {
    ...builder.finish(first > 0 ? column(0).map(cellText) : undefined),
    rowNames: table.names?.slice(first),
  };
}

/** Tables of equal width, one below the other. */
export function joinTables(tables: readonly Table[]): Table {
  const [first] = tables;
  if (tables.length === 1) return first;
  checkLimit(
    "samples",
    tables.reduce((sum, table) => sum + table.grid.rows, 0),
  );
  const rowNames = tables.every((table) => table.rowNames)
    ? tables.flatMap((table) => table.rowNames ?? [])
    : undefined;
  const grid = stackGrids(tables.map((table) => table.grid));
  // The numbers stay where they are; only the columns with text are gathered again, under one list of values.
  const cols = [
    ...new Set(tables.flatMap(({ texts, written }) => [...texts.keys(), ...(written?.keys() ?? [])])),
  ];
  if (cols.length === 0) return { ...first, rowNames, grid };
  const builder = new TableBuilder(cols.length, "point", new Set(cols.keys()));
  for (const table of tables) {
    for (let row = 0; row < table.grid.rows; row++) {
      const cells = cols.map((col, place) => {
        const [cell, written] = [cellAt(table, row, col), table.written?.get(col)?.at(row)];
        if (typeof cell === "string")
          return written || (cell === "" && !table.texts.get(col)?.marks[row] ? NaN : cell);
        if (written) builder.keep(written, place);
        return cell;
      });
      builder.add(cells);
    }
  }
  return { ...first, rowNames, grid, ...textsAt(builder.finish(), cols) };
}
