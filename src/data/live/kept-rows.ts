import { InputError } from "../../engine/errors.ts";
import type { RowSource } from "../../engine/features/input.ts";
import { clamp } from "../../linalg/elementwise.ts";
import { blank } from "../../linalg/matrix.ts";
import { UNLABELLED, type Dataset, type Truth } from "../dataset.ts";
import { LIMITS } from "../limits.ts";
import { surprises } from "../stream.ts";
import type { Cell } from "../table/cells.ts";
import { writtenCell, type Table } from "../table/table.ts";
import { idsOf, timesReader } from "../understand/description.ts";
import { columnLabels, NO_LABEL, toTruth } from "../understand/labels.ts";
import type { Live } from "./live.ts";
import type { RowParser } from "./row-parser.ts";

/** A page holds about so many cells, and never so many rows that a table would stop telling their texts apart. */
const PAGE = { cells: 2 ** 15, fewestRows: 16, mostRows: LIMITS.categories };

interface Page {
  table: Table;
  source: RowSource;
  truth?: Truth;
}

/** The latest rows of a live source, in pages of equal size. Rows are numbered from the source's first. */
export class KeptRows {
  /** The rows from `first` up to `end` are kept. */
  first = 0;
  end = 0;
  private readonly size: number;
  private readonly pages = new Map<number, Page>();
  /** The rows of the last page, which is made anew when it is read after more have come. */
  private open: Cell[][] = [];
  private readonly reported = new Set<number>();
  /** True classes in the order in which they were first read, so that a new one changes no earlier number. */
  private readonly classes: string[];

  constructor(
    readonly parser: RowParser,
    private readonly warn: (warning: string) => void,
  ) {
    const { table, dataset } = parser.warmup;
    this.size = clamp(Math.floor(PAGE.cells / table.grid.cols), PAGE.fewestRows, PAGE.mostRows);
    this.classes = dataset.truth?.names.filter((name) => name !== NO_LABEL) ?? [];
  }

  add(cells: Cell[]): void {
    const { size, open } = this;
    const index = Math.floor(this.end++ / size);
    this.pages.delete(index);
    if (open.push(cells) < size) return;
    this.pageAt(index);
    this.open = [];
  }

  forgetBefore(row: number): void {
    for (; this.first + this.size <= row; this.first += this.size) this.pages.delete(this.first / this.size);
  }

  /** The rows from `start` on, as a data set that grows with them. */
  dataset(start: number, live?: Live): Dataset {
    const { dataset: warmup, table, roles } = this.parser.warmup;
    const { name, features, columns, image, featureNames, leftOut, notes, schema, truth, ids, times } =
      warmup;
    const timesIn = timesReader(table, roles);
    const count = () => this.end - start;
    const numbers = <Out extends Float32Array | Float64Array | Int32Array>(
      rows: Int32Array,
      out: Out,
      read: (page: Page, own: Int32Array) => ArrayLike<number>,
    ) => {
      const width = out.length / rows.length;
      for (const { page, own, at } of this.stretches(start, rows)) out.set(read(page, own), at * width);
      return out;
    };
    const cells = <T>(rows: Int32Array, read: (table: Table, own: Int32Array) => T[]) =>
      [...this.stretches(start, rows)].flatMap(({ page, own }) => read(page.table, own));
    return {
      name,
      features,
      columns,
      image,
      featureNames,
      leftOut,
      notes,
      schema,
      live,
      get samples() {
        return count();
      },
      get fingerprint() {
        return `${warmup.fingerprint}:${start}:${count()}`;
      },
      read(rows) {
        const out = blank(rows.length, features);
        numbers(rows, out.data, ({ source }, own) => source.read(own).data);
        return out;
      },
      readExact: (rows) =>
        numbers(rows, new Float64Array(rows.length * features), ({ source }, own) => source.readExact!(own)),
      truth: truth && {
        names: this.classes,
        source: truth.source,
        of: (rows) => numbers(rows, new Int32Array(rows.length), (page, own) => this.classesOf(page, own)),
      },
      ids: ids && { name: ids.name, of: (rows) => cells(rows, (from, own) => idsOf(from, roles)!.of(own)) },
      times: times && {
        ...times,
        of: (rows) =>
          numbers(rows, new Float64Array(rows.length), (page, own) => timesIn!(page.table).of(own)),
      },
      table: warmup.table?.map((column, col) => ({
        ...column,
        of: (rows) => cells(rows, (from, own) => Array.from(own, (row) => writtenCell(from, row, col))),
      })),
    };
  }

  /** Cuts rows into stretches that lie on one page each. */
  private *stretches(
    start: number,
    rows: Int32Array,
  ): Generator<{ page: Page; own: Int32Array; at: number }> {
    const { size } = this;
    const pageOf = (i: number) => Math.floor((start + rows[i]) / size);
    for (let at = 0, to = 0; at < rows.length; at = to) {
      const index = pageOf(at);
      for (; to < rows.length && pageOf(to) === index; to++) {
        const row = start + rows[to];
        if (row < this.first || row >= this.end)
          throw new InputError(`Row ${row + 1} of the live source is not among the rows kept.`);
      }
      yield { page: this.pageAt(index), own: rows.slice(at, to).map((row) => (start + row) % size), at };
    }
  }

  private pageAt(index: number): Page {
    let page = this.pages.get(index);
    if (page) return page;
    const { format, warmup } = this.parser;
    const table = format.tableOf(this.open);
    surprises(warmup, table, this.reported).forEach(this.warn);
    this.pages.set(index, (page = { table, source: warmup.readerOf(table) }));
    return page;
  }

  /** As on standard input, a row without a class is not scored, and nor are classes past the limit. */
  private classesOf(page: Page, own: Int32Array): Int32Array {
    const { classes } = this;
    const truth = (page.truth ??= toTruth(
      [columnLabels(page.table, this.parser.warmup.roles.label!)],
      "the labels",
    ));
    const codes = new Map<number, number>();
    return truth.of(own).map((code) => {
      if (codes.has(code)) return codes.get(code)!;
      const found = truth.names[code];
      const room = classes.length < LIMITS.categories || classes.includes(found);
      const name = found !== NO_LABEL && room ? found : UNLABELLED;
      if (!classes.includes(name)) classes.push(name);
      codes.set(code, classes.indexOf(name));
      return classes.indexOf(name);
    });
  }
}
