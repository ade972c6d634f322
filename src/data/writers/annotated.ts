import { InputError } from "../../engine/errors.ts";
import { range } from "../../linalg/matrix.ts";
import type { Column, Dataset } from "../dataset.ts";
import type { Records } from "../readers/records.ts";
import { csvLine, type Cell } from "./csv.ts";

/** What is added to the user's table. */
export interface Annotation {
  labels: ArrayLike<number>;
  confidence?: ArrayLike<number>;
  /** Where a part of the file was clustered: each label's row in the whole. The other rows get empty cells. */
  rows?: Int32Array;
  /** Where the user has named clusters. */
  nameOf?: (cluster: number) => string;
  /** Writes only the rows whose label is marked here. */
  selected?: Uint8Array;
}

const CELLS_A_PIECE = 100_000;
/** A matrix wider than this is no table that anyone would read, so its features are not written out. */
const WIDEST = 2000;

/** The user's own table with each row's cluster and confidence after its last column, in pieces of text. */
export function annotatedTable(dataset: Dataset, annotation: Annotation): AsyncGenerator<string> {
  return dataset.records
    ? fromRecords(dataset, dataset.records, annotation)
    : fromColumns(dataset, annotation);
}

/** Whether the features are among the cells. Pixels, spectra and wide matrices give only the columns beside them. */
export function annotatesFeatures({ records, image, scene, features, table, readSparse }: Dataset): boolean {
  return Boolean(records ?? (table && !image && !scene && !readSparse && features <= WIDEST));
}

function addedNames(taken: readonly string[], { nameOf }: Annotation): string[] {
  const used = new Set(taken.map((name) => name.trim().toLowerCase()));
  return ["cluster", "confidence", ...(nameOf ? ["cluster_name"] : [])].map((name) => {
    let free = name;
    for (let n = 2; used.has(free); n++) free = `${name}_${n}`;
    return free;
  });
}

/** Gives a row of the whole file its added cells, or undefined if it is not to be written. */
function addedCells({ samples }: Dataset, { labels, confidence, rows, nameOf, selected }: Annotation) {
  const places = rows && new Int32Array(samples).fill(-1);
  rows?.forEach((row, own) => (places![row] = own));
  return (row: number): Cell[] | undefined => {
    const own = places?.[row] ?? row;
    if (selected && !selected[own]) return undefined;
    if (own < 0) return nameOf ? ["", "", ""] : ["", ""];
    return [
      labels[own],
      confidence ? Number(confidence[own].toFixed(4)) : "",
      ...(nameOf ? [nameOf(labels[own])] : []),
    ];
  };
}

async function* fromRecords(
  dataset: Dataset,
  records: Records,
  annotation: Annotation,
): AsyncGenerator<string> {
  const { width, decimal } = records;
  // Cells between spaces could not hold a name, or stay empty.
  const delimiter = records.delimiter === " " ? "," : records.delimiter;
  const line = (cells: Cell[]) => csvLine(cells, delimiter);
  const number = (cell: Cell) =>
    decimal === "comma" && typeof cell === "number" ? String(cell).replace(".", ",") : cell;
  const fitted = (cells: string[]) => Array.from({ length: width }, (_, col) => cells[col] ?? "");
  const added = addedCells(dataset, annotation);
  let row = 0;
  if (await records.marked()) yield "\ufeff";
  for await (const some of records.read()) {
    let text = "";
    for (const { cells, role } of some) {
      if (role === "header") {
        // R leaves out the name of its column of row names.
        const names =
          cells.length === width - 1 && !dataset.table?.at(-1)?.name.startsWith("column ")
            ? ["", ...cells]
            : cells;
        text += line([...fitted(names), ...addedNames(names, annotation)]);
      } else if (role === "sample") {
        if (row === 0 && !records.hasHeader)
          text += line([
            ...Array.from(range(0, width), (col) => `column ${col + 1}`),
            ...addedNames([], annotation),
          ]);
        const more = added(row++);
        if (more) text += line([...fitted(cells), ...more.map(number)]);
      } else if (!annotation.selected) text += line(cells);
    }
    yield text;
  }
  if (row !== dataset.samples)
    throw new InputError(`${dataset.name} has changed since it was read. Open it again.`);
}

async function* fromColumns(dataset: Dataset, annotation: Annotation): AsyncGenerator<string> {
  const columns = columnsOf(dataset);
  const names = columns.map(({ name }) => name);
  const added = addedCells(dataset, annotation);
  yield csvLine([...names, ...addedNames(names, annotation)]);
  const size = Math.ceil(CELLS_A_PIECE / columns.length);
  for (let first = 0; first < dataset.samples; first += size) {
    const rows = range(first, Math.min(first + size, dataset.samples)).filter(
      (row) => added(row) !== undefined,
    );
    const cells = columns.map((column) => column.of(rows));
    yield Array.from(rows, (row, i) =>
      csvLine([...cells.map((column) => column[i]), ...(added(row) ?? [])]),
    ).join("");
  }
}

function columnsOf(dataset: Dataset): Pick<Column, "name" | "of">[] {
  const { table = [], ids, truth } = dataset;
  const whole = annotatesFeatures(dataset);
  const own = table.filter(({ role }) => whole || role !== "feature");
  const has = (role: Column["role"]) => own.some((column) => column.role === role);
  const label = truth && {
    name: "label",
    of: (rows: Int32Array) => Array.from(truth.of(rows), (code) => truth.names[code]),
  };
  const number = {
    name: "row",
    of: (rows: Int32Array) => Array.from(rows, (row) => (dataset.rows?.[row] ?? row) + 1),
  };
  return [
    ...(has("id") ? [] : ids ? [ids] : whole ? [] : [number]),
    ...own,
    ...(label && !has("label") ? [label] : []),
  ];
}
