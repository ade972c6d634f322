import type { Cell } from "../table/cells.ts";
import type { Table } from "../table/table.ts";
import { columnName } from "./description.ts";
import type { Encoding } from "./encoding.ts";
import type { Roles } from "./roles.ts";

/** How a table's columns became features. It stands in users' saved models: never rename or remove a field. */
export interface Schema {
  /** Whether the file named its columns. Otherwise they go by their places. */
  named: boolean;
  /** How many columns the file had. */
  width: number;
  /** The column of true labels. */
  label?: string;
  /** In the order of the features. A text column has a feature for each of its `values`. */
  columns: { name: string; place: number; fill: number; exactFill: number; values?: Cell[] }[];
}

export function schemaOf(table: Table, { columns }: Encoding, { label }: Roles): Schema {
  return {
    named: table.names !== undefined,
    width: table.grid.cols,
    label: label === undefined ? undefined : columnName(table, label),
    columns: columns.map(({ col, fill, exactFill, categories }) => ({
      name: columnName(table, col),
      place: col,
      fill,
      exactFill,
      values: categories && [...categories.keys()],
    })),
  };
}
