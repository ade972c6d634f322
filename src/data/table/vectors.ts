import { InputError } from "../../engine/errors.ts";
import { checkLimit } from "../limits.ts";
import { quote } from "../wording.ts";
import { anyNumber, isMissing, plainNumber, type Cell } from "./cells.ts";
import type { Row } from "./heading.ts";

/** Columns that came out of one cell or field of the file. */
export interface Vector {
  readonly name: string;
  readonly start: number;
  readonly length: number;
}

/** [1, 2], (1, 2), {1, 2}, c(1, 2), array([1, 2], dtype=float32), tensor([[1, 2]]) */
const BRACKETED = /^(?:[\w.]*\(|[[{])[\s[]*([^[\]{}]*?)[\s\]]*(?:,\s*[a-z_]+=[^[\]]*)?[)\]}]$/;
const NO_NUMBER = /^(?:nan?|null|none|-?inf(?:inity)?)$/i;
const SHORTENED = /^(?:\.\.\.|…)$/;
const JUDGED_ROWS = 50;

function wordsOf(text: string): { words: string[]; bracketed: boolean } {
  const bare = text.replace(/np\.\w+\(([^()]*)\)/g, "$1").replace(/\s+/g, " ");
  const inside = BRACKETED.exec(bare.replace(/ ?([[\]]) ?/g, "$1"))?.[1];
  const list = inside ?? bare;
  // Between semicolons, bars or spaces, a comma is a decimal mark.
  const words =
    /[;|]/.test(list) || /\d,\d+ -?\d/.test(list)
      ? list.replaceAll(",", ".").match(/[^ ;|]+/g)
      : list.match(/[^ ,]+/g);
  return { words: words ?? [], bracketed: inside !== undefined };
}

/** The numbers of a cell such as "[0.1, 0.2]" or "0.1 0.2 0.3 0.4"; Infinity stands for a printed "...". */
export function vectorIn(cell: Cell | undefined): number[] | undefined {
  if (typeof cell !== "string" || !/\d[\s,;|.)]/.test(cell)) return undefined;
  const { words, bracketed } = wordsOf(cell.trim());
  // A few whole numbers with no brackets may be a date or a telephone number.
  const fewest = bracketed ? 2 : cell.includes(".") ? 3 : 7;
  if (words.length < fewest || !Number.isNaN(anyNumber(cell))) return undefined;
  const values = words.map((word) => (SHORTENED.test(word) ? Infinity : plainNumber(word, "point")));
  return values.every((value, i) => !Number.isNaN(value) || NO_NUMBER.test(words[i])) ? values : undefined;
}

/** The length that nearly all have, if there is one: lists of many lengths are no vectors. */
export function usualLength(lengths: readonly number[]): number | undefined {
  const middle = lengths.toSorted((a, b) => a - b)[lengths.length >> 1];
  return lengths.filter((length) => length === middle).length > 0.7 * lengths.length ? middle : undefined;
}

export function vectorNames({ name, length }: Omit<Vector, "start">): string[] {
  return Array.from({ length }, (_, i) => `${name}[${i}]`);
}

export function wrongLength(
  where: string,
  found: number,
  { name, length }: Omit<Vector, "start">,
): InputError {
  return new InputError(
    `${where} has ${found} numbers in ${quote(name)}, where the others have ${length}. Give every vector the same length.`,
  );
}

/** Spreads the vectors in a table's cells over columns of their own. */
export class VectorCells {
  private constructor(private readonly lengths: ReadonlyMap<number, number>) {}

  /** Judges by a table's first rows. */
  static find(rows: readonly Row[]): VectorCells | undefined {
    const judged = rows.slice(rows.length >> 1).slice(-JUDGED_ROWS);
    const lengths = new Map<number, number>();
    const width = Math.max(...judged.map(({ cells }) => cells.length));
    for (let col = 0; col < width; col++) {
      const filled = judged.map(({ cells }) => cells[col] ?? "").filter((cell) => !isEmpty(cell));
      if (!filled.slice(0, 3).some(vectorIn)) continue;
      const length = usualLength(filled.map((cell) => vectorIn(cell)?.length ?? 0));
      if (length) lengths.set(col, length);
    }
    return lengths.size > 0 ? new VectorCells(lengths) : undefined;
  }

  /** A row with one number for each vector, as the search for the header needs it. */
  abridge(row: Row): Row {
    const cells = row.cells.map((cell, col) => (this.lengths.has(col) && vectorIn(cell) ? 0.5 : cell));
    return { ...row, cells };
  }

  /** The table's columns once its vectors are spread. */
  columns(width: number, given?: readonly string[]): { names?: string[]; vectors: Vector[]; width: number } {
    const vectors: Vector[] = [];
    let start = 0;
    const names = Array.from({ length: width }, (_, col) => {
      const length = this.lengths.get(col);
      const vector = length && { name: given?.[col] || `column ${col + 1}`, start, length };
      checkLimit("features", (start += length ?? 1));
      if (vector) vectors.push(vector);
      return vector ? vectorNames(vector) : [given?.[col] ?? ""];
    }).flat();
    return { names: given && names, vectors, width: start };
  }

  spread({ cells, place }: Row, names?: readonly string[]): Cell[] {
    const out: Cell[] = [];
    cells.forEach((cell, col) => {
      const length = this.lengths.get(col);
      if (!length) return void out.push(cell);
      const name = names?.[col] || `column ${col + 1}`;
      const values = isEmpty(cell) ? Array.from({ length }, () => NaN) : vectorIn(cell);
      if (!values)
        throw new InputError(
          `row ${place} has ${quote(cell)} in ${quote(name)}, where the others have a vector. It is cut off or damaged.`,
        );
      if (values.includes(Infinity)) {
        throw new InputError(
          `the vectors in ${quote(name)} were printed with "..." in place of most numbers. Save them again after .tolist(), or as Parquet.`,
        );
      }
      if (values.length !== length) throw wrongLength(`row ${place}`, values.length, { name, length });
      for (const value of values) out.push(value);
    });
    return out;
  }
}

function isEmpty(cell: Cell): boolean {
  return typeof cell === "string" && (isMissing(cell.trim()) || /^\s*(?:\[\]|None)\s*$/.test(cell));
}
