import type { Variable } from "../readers/variable.ts";
import { cellAt, cellText, copiedCell, type Table } from "../table/table.ts";
import { count, list, quote } from "../wording.ts";
import { isText, namingColumns, reasonToIgnore } from "./columns.ts";
import type { Labels } from "./labels.ts";

/** A list that may name the samples: a column, a header, or a matrix's names along one axis. */
interface Keys {
  readonly name: string;
  readonly values: readonly string[];
  /** 0, 1, 2 … or 1, 2, 3 …, which says no more than the order does. */
  readonly counts: boolean;
}

export type Pairing =
  | { readonly by: "id"; readonly axis: number; readonly values: Labels; readonly notes: string[] }
  | { readonly by: "position"; readonly notes: string[] }
  /** Both have ids, and they are not the same ones. `cause` follows the name of the labels. */
  | { readonly by: "nothing"; readonly cause: string };

/** Ids are looked for in this many columns from each end. */
const EDGE_COLUMNS = 8;
const EXAMPLES = 3;

/** Gives each sample the label in the row that has its id, along whichever of `axes` the ids fit. */
export function pairById(features: Variable, axes: readonly number[], table: Table, label: number): Pairing {
  const named = axes.flatMap((axis) => keysAlong(features, axis, table).map((keys) => ({ axis, keys })));
  const columns = edgeColumns(table).filter((col) => col !== label);
  const given = [
    ...(table.rowNames ? [keysOf("", table.rowNames)] : []),
    ...columns
      .map((col) => columnKeys(table, col))
      .filter(
        ({ name, values }) =>
          new Set(values).size > values.length / 2 || named.some(({ keys }) => name && keys.name === name),
      ),
  ];
  for (const simplify of [(id: string) => id, looseId]) {
    const tries = given.flatMap((theirs) => {
      const rows = new Map(theirs.values.map((id, row) => [simplify(id), row]));
      rows.delete("");
      return named.map(({ axis, keys: ours }) => {
        const found = Int32Array.from(ours.values, (id) => rows.get(simplify(id)) ?? -1);
        return {
          axis,
          ours,
          theirs,
          found,
          matched: new Set(found.filter((row) => row >= 0)).size,
          ids: rows.size,
        };
      });
    });
    const weight = ({ ours, theirs, matched }: (typeof tries)[number]) =>
      matched * (isIndex(ours) || isIndex(theirs) ? 1 : 4) + Number(ours.name === theirs.name);
    const best = tries.filter(convinces).sort((a, b) => weight(b) - weight(a))[0];
    if (best) return join(best, table, label, simplify);
  }
  const ours = named.find(
    ({ keys }) => !keys.counts && (keys.values.length === table.grid.rows || keys.name !== ""),
  )?.keys;
  const theirs = given.find(
    ({ counts, name, values }) =>
      !counts && (name === ours?.name || name === "" || Number.isNaN(Number(values[0])) || /id$/i.test(name)),
  );
  if (!theirs) return { by: "position", notes: [] };
  const example = ({ values }: Keys) => list(values.slice(0, EXAMPLES).map(quote));
  if (ours) {
    return {
      by: "nothing",
      cause: `has ids such as ${example(theirs)}, and the samples have others, such as ${example(ours)}. Give both the same ids, or remove those of the labels to pair them by position`,
    };
  }
  const doubt = `Warning: the labels have ids (${example(theirs)}, …) that the samples lack, so they are paired by position.`;
  return { by: "position", notes: [doubt] };
}

interface Match {
  readonly axis: number;
  readonly ours: Keys;
  readonly theirs: Keys;
  /** Each sample's row among the labels, or −1. */
  readonly found: Int32Array;
  /** How many of the labels' different `ids` are found. */
  readonly matched: number;
  readonly ids: number;
}

/** A nameless count, as pandas and R add unasked. */
function isIndex({ name, counts }: Keys): boolean {
  return counts && /^(?:|Unnamed: 0|index|X)$/.test(name);
}

function convinces({ axis, ours, theirs, matched, ids }: Match): boolean {
  const fewer = Math.min(new Set(ours.values).size, ids);
  const even = ours.values.length === theirs.values.length;
  // Counts from 0 and from 1 overlap in all but one, and any count fits a header of numbered columns.
  if (ours.counts && theirs.counts)
    return !even && axis === 0 && !isIndex(ours) && !isIndex(theirs) && matched >= fewer / 2;
  if (isIndex(ours) || isIndex(theirs)) return matched === fewer && (even || axis === 0);
  return matched > 0 && matched >= fewer / 2;
}

function join(
  { axis, ours, theirs, found, matched, ids }: Match,
  table: Table,
  label: number,
  simplify: (id: string) => string,
): Pairing {
  const labelAt = (row: number) => (row < 0 ? "" : cellAt(table, row, label));
  const inOrder =
    ours.values.length === theirs.values.length &&
    ours.values.every((id, i) => simplify(id) === simplify(theirs.values[i]));
  const rows = inOrder ? found.map((_, row) => row) : found;
  const labelOf = new Map<string, unknown>();
  for (const [row, id] of inOrder || ids === theirs.values.length ? [] : theirs.values.entries()) {
    if (id !== "" && (labelOf.get(simplify(id)) ?? labelAt(row)) !== labelAt(row))
      return { by: "nothing", cause: `gives the id ${quote(id)} two different labels. Keep one of them` };
    labelOf.set(simplify(id), labelAt(row));
  }
  const notes = [`Labels are joined to the samples by id${ours.name && ` (${quote(ours.name)})`}.`];
  const lacking = ours.values.filter((_, i) => rows[i] < 0);
  if (lacking.length > 0)
    notes.push(
      `Warning: ${count(lacking.length, "sample's id is", "samples' ids are")} not among the labels: ${list(lacking.slice(0, EXAMPLES).map(quote))}${lacking.length > EXAMPLES ? ", …" : "."}`,
    );
  if (matched < ids) {
    const known = new Set(ours.values.map(simplify));
    const spare = theirs.values.filter((id) => !known.has(simplify(id)));
    notes.push(
      `Warning: ${count(spare.length, "label's id names", "labels' ids name")} no sample: ${list(spare.slice(0, EXAMPLES).map(quote))}${spare.length > EXAMPLES ? ", …" : "."}`,
    );
  }
  return { by: "id", axis, notes, values: { length: rows.length, at: (row) => labelAt(rows[row]) } };
}

/** What is left of an id after R has made a name of it, a spreadsheet has dropped its zeros, or it became a file's name. */
function looseId(id: string): string {
  return id
    .toLowerCase()
    .replace(/^x(?=\d)|^.*[/\\]|\.(?:png|jpe?g|tiff?|txt|wav)$/g, "")
    .replace(/[^\p{L}\d]+/gu, ".")
    .replace(/^0+(?=\d)/, "");
}

function keysOf(name: string, values: readonly string[]): Keys {
  const first = Number(values[0]);
  return {
    name,
    values,
    counts: (first === 0 || first === 1) && values.every((id, i) => Number(id) === first + i),
  };
}

function columnKeys(table: Table, col: number): Keys {
  const values = Array.from({ length: table.grid.rows }, (_, row) => cellText(copiedCell(table, row, col)));
  return keysOf(col === table.id ? "" : (table.names?.[col] ?? ""), values);
}

function edgeColumns({ grid: { cols } }: Table): number[] {
  return Array.from({ length: cols }, (_, col) => col).filter(
    (col) => Math.min(col, cols - 1 - col) < EDGE_COLUMNS,
  );
}

function keysAlong(features: Variable, axis: number, labels: Table): Keys[] {
  if (features.kind !== "table") {
    const names = features.axisNames?.[axis];
    return names ? [keysOf("", names)] : [];
  }
  const { table } = features;
  if (axis > 0) return table.names ? [keysOf("", table.names.slice(namingColumns(table)))] : [];
  const namesRows = (col: number) => {
    const name = table.names?.[col];
    const shared = Boolean(name && labels.names?.includes(name)) && (col === 0 || isText(table, col));
    return shared || /ids|row numbers|different texts/.test(reasonToIgnore(table, col) ?? "");
  };
  return edgeColumns(table)
    .filter(namesRows)
    .map((col) => columnKeys(table, col));
}
