import { range } from "../../linalg/matrix.ts";
import { checkLimit, LIMITS } from "../limits.ts";
import {
  formattedNumber,
  isMissing,
  plainNumber,
  spellingKey,
  tidy,
  type Cell,
  type Decimal,
} from "./cells.ts";
import { compact, stackGrids, stridedGrid, type Numbers } from "./grid.ts";
import { FIRST_TEXT, MISSING, OTHER_TEXT, type Table, type Texts } from "./table.ts";
import { TextList } from "./text-list.ts";

const BLOCK_CELLS = 2 ** 17;
const PLACES_KEPT = 3;
/** A table up to this size keeps every digit; a larger one keeps seven, to halve its memory. */
const EXACT_CELLS = 2 ** 22;
/** Past this, a table's further ids and long texts read as "…". */
const WRITTEN_CHARACTERS = 2 ** 28;
/** Whole numbers that a number would not give back: 007, and ids of more than fifteen digits. */
const CODE = /^(?:0\d+|\d{16,})$/;
/** In a wider table, only the first columns are taken for codes. */
const CODE_COLUMNS = 256;
const MOST_SPELLINGS = 10 * LIMITS.categories;

/** A column's texts, with the mark of each spelling met. */
type Known = Texts & { known: Map<string, number> };

/** Gathers rows of cells into compact blocks, in time and memory linear in their number. */
export class TableBuilder {
  rows = 0;
  /** The first cell that needed more than plain parsing, so that the reading can be stated. */
  formatted?: { text: string; value: number };
  /** The first two spellings that were taken for one value. */
  respelled?: [string, string];
  private readonly blocks: Numbers[] = [];
  private exactBlocks = 0;
  private readonly block: Float64Array;
  private readonly offsets: Uint32Array;
  private filled = 0;
  private readonly texts = new Map<number, Known>();
  private readonly written = new Map<number, TextList>();
  private writtenCharacters = 0;

  /** In `textColumns`, text stays text even where it reads as a number or as NA. */
  constructor(
    private readonly cols: number,
    private readonly decimal: Decimal = "point",
    private readonly textColumns?: ReadonlySet<number>,
  ) {
    this.block = new Float64Array(Math.ceil(BLOCK_CELLS / cols) * cols);
    this.offsets = Uint32Array.from(range(0, cols));
  }

  /** Cells past the end of a short row are missing. `place` is the row's number in the file. */
  add(cells: readonly Cell[], place = this.rows + 1): void {
    const { block, cols, filled } = this;
    for (let col = 0; col < cols; col++) {
      const cell = col < cells.length ? cells[col] : "";
      block[filled + col] = typeof cell === "number" ? cell : this.read(cell.trim(), col, place);
    }
    this.rows++;
    this.filled += cols;
    if (this.filled === block.length) this.seal();
  }

  /** Needs at least one row. */
  finish(names?: readonly string[]): Table {
    if (this.filled > 0) this.seal();
    const { cols, offsets, texts, written } = this;
    const grids = this.blocks.map((values) => stridedGrid(values, values.length / cols, cols, offsets));
    return { grid: stackGrids(grids), names, texts, written };
  }

  private seal(): void {
    checkLimit("samples", this.rows);
    checkLimit("values", this.rows * this.cols);
    const { blocks } = this;
    const values = this.block.subarray(0, this.filled);
    const small = compact(values);
    if (this.rows * this.cols <= EXACT_CELLS) {
      this.exactBlocks = blocks.push(small instanceof Float32Array ? values.slice() : small);
    } else {
      for (const [i, exact] of blocks.slice(0, this.exactBlocks).entries())
        if (exact instanceof Float64Array) blocks[i] = compact(exact);
      this.exactBlocks = 0;
      blocks.push(small);
    }
    this.filled = 0;
  }

  private read(text: string, col: number, place: number): number {
    if (this.textColumns?.has(col)) return this.mark(text, col, place, text === "");
    const plain = plainNumber(text, this.decimal);
    if (!Number.isNaN(plain)) {
      if ((col < 2 || this.cols <= CODE_COLUMNS) && CODE.test(text)) this.keep(text, col);
      return plain;
    }
    const texts = this.texts.get(col);
    if (!texts?.known.has(text)) {
      const value = formattedNumber(text, this.decimal);
      if (!Number.isNaN(value)) {
        this.formatted ??= { text, value };
        return value;
      }
    }
    return this.mark(text, col, place);
  }

  /** Has a cell of the next row keep the way it was written. */
  keep(text: string, col: number): void {
    if ((this.writtenCharacters += text.length) > WRITTEN_CHARACTERS) return;
    const list = this.written.get(col) ?? new TextList();
    this.written.set(col, list);
    list.set(this.rows, text);
  }

  private learn(text: string, { values, known }: Known): number {
    // A slice of a string keeps the whole piece of the file alive; a clone does not.
    const own = structuredClone(text);
    const value = tidy(own);
    const key = spellingKey(value);
    const mark = known.get(key) ?? FIRST_TEXT + values.push(value) - 1;
    if (values[mark - FIRST_TEXT] !== value) this.respelled ??= [value, values[mark - FIRST_TEXT]];
    if (known.size < MOST_SPELLINGS) known.set(own, mark);
    known.set(key, mark);
    return mark;
  }

  /** Returns what the grid holds in a text's place. */
  private mark(text: string, col: number, place: number, missing?: boolean): number {
    let texts = this.texts.get(col);
    if (!texts) {
      texts = { marks: new Uint16Array(0), values: [], cells: 0, missing: 0, places: [], known: new Map() };
      this.texts.set(col, texts);
    }
    if (this.rows >= texts.marks.length) {
      const longer = new Uint16Array(2 * this.rows + 16);
      longer.set(texts.marks);
      texts.marks = longer;
    }
    let mark = texts.known.get(text) ?? ((missing ?? isMissing(text)) ? MISSING : OTHER_TEXT);
    if (mark === OTHER_TEXT && texts.values.length <= LIMITS.categories) mark = this.learn(text, texts);
    texts.marks[this.rows] = mark;
    if (mark !== MISSING && texts.values[mark - FIRST_TEXT] !== text) this.keep(text, col);
    if (mark === MISSING) texts.missing++;
    else if (texts.cells++ < PLACES_KEPT) texts.places.push({ row: place, text: structuredClone(text) });
    return 0;
  }
}
