import type { Truth } from "../dataset.ts";
import { checkLimit, LIMITS } from "../limits.ts";
import type { Variable } from "../readers/variable.ts";
import { plainNumber, type Cell } from "../table/cells.ts";
import { cellAt, cellText, type Table } from "../table/table.ts";
import { arrayLabelRank, labelRank } from "./names.ts";

/** One label a sample; "" where it is missing. */
export interface Labels {
  readonly length: number;
  at(row: number): Cell;
}

/** So many different values pass for classes however short the file. */
const FEW = 6;

/** In a wider table, only a name marks the labels. */
const NARROW = 5;

export const NO_LABEL = "(missing)";

export function columnLabels(table: Table, col: number): Labels {
  return { length: table.grid.rows, at: (row) => cellAt(table, row, col) };
}

/** In a file of labels, the column that has them: by its name, or as the only one whose values repeat. */
export function labelColumnIn(table: Table): number | undefined {
  // A separator at the end of each line makes an empty column.
  const { rows, cols: all } = table.grid;
  const cols =
    all > 1 && !table.names?.[all - 1] && table.texts.get(all - 1)?.missing === rows ? all - 1 : all;
  const ranks = Array.from({ length: cols }, (_, col) => labelRank(table.names?.[col] ?? ""));
  const candidates = ranks.flatMap((rank, col) => (rank > 0 || cols <= NARROW ? col : []));
  const repeating = candidates.filter((col) => areClasses(columnLabels(table, col), "label"));
  const [best] = repeating.toSorted((a, b) => ranks[b] - ranks[a]);
  if (ranks[best] > 0 || (repeating.length === 1 && (cols <= 2 || table.texts.has(best)))) return best;
  return ranks.includes(2) ? ranks.indexOf(2) : cols <= 2 ? cols - 1 : undefined;
}

/** The labels of consecutive parts as one list. */
export function joinLabels([first, ...rest]: readonly Labels[]): Labels {
  if (rest.length === 0) return first;
  const more = joinLabels(rest);
  return {
    length: first.length + more.length,
    at: (row) => (row < first.length ? first.at(row) : more.at(row - first.length)),
  };
}

/** A variable as labels: a vector, a one-hot matrix, or a table with one column or with ids and labels. */
export function asLabels(variable: Variable): Labels | undefined {
  const { shape } = variable;
  if (variable.kind === "text") return { length: shape[0], at: (row) => variable.values[row] };
  if (variable.kind === "table") {
    const { table } = variable;
    if (shape[0] === 1) return { length: shape[1], at: (col) => cellAt(table, 0, col) };
    const col = labelColumnIn(table);
    return col === undefined ? undefined : columnLabels(table, col);
  }
  if (variable.kind !== "dense") return undefined;
  const { data, strides } = variable;
  const length = Math.max(1, ...shape);
  const step = strides[shape.indexOf(length)] ?? 0;
  const others = shape.filter((_, axis) => axis !== shape.indexOf(length));
  if (others.every((other) => other === 1)) {
    return { length, at: (row) => (Number.isFinite(data[row * step]) ? data[row * step] : "") };
  }
  if (shape.length !== 2 || (variable.name && arrayLabelRank(variable.name) === 0)) return undefined;
  const across = strides[1 - shape.indexOf(length)];
  const hot = new Int32Array(length);
  for (let row = 0; row < length; row++) {
    let ones = 0;
    for (let k = 0; k < others[0]; k++) {
      const value = data[row * step + k * across];
      if (value === 1) hot[row] = k;
      ones += value === 1 ? 1 : value === 0 || value === -1 ? 0 : 2;
    }
    if (ones !== 1) return undefined;
  }
  return { length, at: (row) => hot[row] };
}

/** Whether values repeat as classes do, rather than measure or number the samples. */
export function areClasses(labels: Labels, name: string): boolean {
  // "y" or "target" may as well be a quantity to predict, so such names need fuller classes.
  const fewest = /label|class|gnd/i.test(name) ? 1.2 : 3;
  const most = Math.min(LIMITS.categories, Math.max(FEW, labels.length / fewest));
  const seen = new Set<Cell>();
  for (let row = 0; row < labels.length; row++) {
    const label = labels.at(row);
    if ((typeof label === "number" && !Number.isInteger(label)) || seen.add(label).size > most) return false;
  }
  return true;
}

/** Numbers the classes of consecutive parts in their natural order. `rename` may merge some. */
export function toTruth(parts: readonly Labels[], subject: string, rename = (name: string) => name): Truth {
  const codes = new Uint16Array(parts.reduce((sum, part) => sum + part.length, 0));
  const seen = new Map<Cell, number>();
  let at = 0;
  for (const part of parts) {
    for (let row = 0; row < part.length; row++) {
      const label = part.at(row);
      if (!seen.has(label)) checkLimit("categories", seen.set(label, seen.size).size, subject);
      codes[at++] = seen.get(label) ?? 0;
    }
  }
  const found = [...seen.keys()].map((label) => (label === "" ? NO_LABEL : rename(className(label))));
  const collator = new Intl.Collator("en", { numeric: true });
  const names = [...new Set(found)].sort((a, b) => Number(a) - Number(b) || collator.compare(a, b));
  const places = found.map((name) => names.indexOf(name));
  return { names, source: subject, of: (rows) => rows.map((row) => places[codes[row]]) };
}

/** "+1", "1" and "1.0" are one class. */
function className(label: Cell): string {
  const value =
    typeof label === "string" && label.length <= 15 && !/e/i.test(label) ? plainNumber(label, "point") : NaN;
  return cellText(Number.isInteger(value) ? value : label);
}
