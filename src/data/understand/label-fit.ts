import { InputError } from "../../engine/errors.ts";
import type { Layout } from "../layout.ts";
import type { Variable } from "../readers/variable.ts";
import { TableBuilder } from "../table/builder.ts";
import { rowCells, type Table } from "../table/table.ts";
import { list, quote } from "../wording.ts";
import { placeOfColumn } from "./columns.ts";
import { pairById } from "./label-ids.ts";
import { asLabels, columnLabels, labelColumnIn, type Labels } from "./labels.ts";

/** Labels in the samples' order, with the axis along which those run. */
export interface Fit {
  readonly axis: number;
  readonly values: Labels;
  readonly byId?: boolean;
  readonly notes?: readonly string[];
}

/** How a variable labels the samples along one of `axes`: by id, or else by position. A string says why it cannot. */
export function fitLabels(
  variable: Variable,
  features: Variable,
  axes: readonly number[],
  { label, labelsFile }: Layout,
): Fit | string | undefined {
  // With a labels file, the label column is one of that file's.
  const asked = labelsFile === undefined || label === "none" ? undefined : label;
  const byPosition = (values?: Labels, notes: readonly string[] = []): Fit | undefined => {
    const axis = axes.find((one) => features.shape[one] === values?.length);
    return values && axis !== undefined ? { axis, values, notes } : undefined;
  };
  if (variable.kind !== "table") {
    if (asked) throw noSuchColumn(asked);
    return axes.some((axis) => variable.shape.includes(features.shape[axis]))
      ? byPosition(asLabels(variable))
      : undefined;
  }
  // A table with the features' own columns holds more samples.
  const twin =
    features.kind === "table" &&
    variable.table.names &&
    String(variable.table.names) === String(features.table.names);
  if (twin && labelsFile === undefined) return undefined;
  const table = variable.shape[0] === 1 && variable.shape[1] > 2 ? asColumn(variable.table) : variable.table;
  const col = asked ? placeOfColumn(table, asked) : labelColumnIn(table);
  if (asked && col === -1) throw noSuchColumn(asked);
  if (col === undefined) return labelsFile === undefined ? undefined : whichColumn(table);
  const values = columnLabels(table, col);
  if (table.grid.cols === 1 && !table.rowNames)
    return byPosition(values) ?? withoutHeader(table, values, byPosition);
  const pairing = pairById(features, axes, table, col);
  if (pairing.by === "nothing") return pairing.cause;
  return pairing.by === "id" ? { ...pairing, byId: true } : byPosition(values, pairing.notes);
}

/** Labels in one row, under their ids if there is a header. An empty corner stands above the row's own name. */
function asColumn(table: Table): Table {
  const first = Number(table.names?.[0] === "");
  const builder = new TableBuilder(1);
  for (const cell of rowCells(table, 0).slice(first)) builder.add([cell]);
  return { ...builder.finish(), rowNames: table.names?.slice(first) };
}

/** A nameless pandas Series is saved under the header 0, which nothing but the count tells from a label. */
function withoutHeader(
  table: Table,
  values: Labels,
  byPosition: (values: Labels, notes: string[]) => Fit | undefined,
): Fit | undefined {
  if (table.names || values.at(0) !== 0) return undefined;
  return byPosition({ length: values.length - 1, at: (row) => values.at(row + 1) }, [
    `The first line of the labels, 0, is taken for a header, as they are one too many.`,
  ]);
}

function whichColumn({ names, grid }: Table): string {
  const choices = names ? list(names.filter(Boolean).map(quote), 12) : `a number from 1 to ${grid.cols}`;
  return `has several columns, and none is clearly the labels. Name one with --label-column: ${choices}`;
}

function noSuchColumn(name: string): InputError {
  return new InputError(
    `the labels file has no column or array ${quote(name)}. To leave out a column of the data, use --ignore.`,
  );
}
