import { InputError } from "../../engine/errors.ts";
import type { Layout } from "../layout.ts";
import { tableVariable } from "../readers/variable.ts";
import { formattedNumber, isMissing, plainNumber, type Cell } from "../table/cells.ts";
import { cellAt } from "../table/table.ts";
import { entriesOf } from "../understand/choice.ts";
import { columnTitle, isText } from "../understand/columns.ts";
import { understand, type Understood } from "../understand/understand.ts";
import { quote } from "../wording.ts";
import { BadRow, guessFormat, type RowFormat } from "./row-format.ts";

const NO_VALUES = new BadRow("has no value to cluster on");

/** Understands a live source's columns from its warm-up, as a file's are, and tells its good rows from its bad ones. */
export class RowParser {
  readonly format: RowFormat;
  /** The good rows of the warm-up. */
  warmup: Understood;
  private numeric = new Set<number>();

  /** The warm-up is the first `most` good rows among the `lines`. */
  constructor(
    private readonly name: string,
    lines: readonly string[],
    most: number,
    layout: Layout,
  ) {
    const format = (this.format = guessFormat(lines, layout));
    const whole: Cell[][] = [];
    let taken = 0;
    for (; taken < lines.length && whole.length < most; taken++) {
      const cells = format.cellsOf(lines[taken]);
      if (Array.isArray(cells)) whole.push(cells);
    }
    // Which cells are astray is known only once the columns are, and those rows must have no say in the columns.
    this.warmup = this.understand(whole, layout);
    const good = whole.filter((cells) => !this.faultOf(cells));
    for (; taken < lines.length && good.length < most; taken++) {
      const cells = this.parse(lines[taken]);
      if (Array.isArray(cells)) good.push(cells);
    }
    if (good.length < whole.length || good.at(-1) !== whole.at(-1))
      this.warmup = this.understand(good, layout);
    const counters = layout.ignore ? [] : this.brokenCounters(taken);
    if (counters.length === 0) return;
    const ignore = [...this.warmup.roles.ignored, ...counters].map((col) => String(col + 1));
    this.warmup = this.understand(good, { ...layout, ignore });
  }

  /** Undefined for a line that is no row, such as the header. */
  parse(line: string): Cell[] | BadRow | undefined {
    const cells = this.format.cellsOf(line);
    return (Array.isArray(cells) && this.faultOf(cells)) || cells;
  }

  private understand(rows: readonly Cell[][], layout: Layout): Understood {
    if (rows.length === 0) throw new InputError("it has no rows of data.");
    const { name, format } = this;
    const variable = tableVariable("", { table: format.tableOf(rows), notes: format.notes });
    const understood = understand(name, entriesOf([{ name, variables: [variable] }]), {
      ...layout,
      orientation: "rows",
    });
    this.numeric = new Set(understood.roles.features.filter((col) => !isText(understood.table, col)));
    return understood;
  }

  private faultOf(cells: readonly Cell[]): BadRow | undefined {
    const { table, roles } = this.warmup;
    const { decimal } = this.format;
    let empty = true;
    for (const col of roles.features) {
      const cell = cells[col] ?? "";
      if (typeof cell === "number") {
        empty &&= !Number.isFinite(cell);
        continue;
      }
      const text = cell.trim();
      if (isMissing(text)) continue;
      empty = false;
      if (
        this.numeric.has(col) &&
        Number.isNaN(plainNumber(text, decimal)) &&
        Number.isNaN(formattedNumber(text, decimal))
      )
        return new BadRow(`has ${quote(text)} for a number in ${columnTitle(table, col)}`);
    }
    return empty ? NO_VALUES : undefined;
  }

  /** Columns that number the `lines`, and pass for features only because skipped rows have left gaps in them. */
  private brokenCounters(lines: number): number[] {
    const { table } = this.warmup;
    const { rows } = table.grid;
    if (rows < 10 || this.numeric.size < 2) return [];
    return [...this.numeric].filter((col) => {
      const at = (row: number) => Number(cellAt(table, row, col));
      for (let row = 1; row < rows; row++)
        if (!Number.isInteger(at(row)) || at(row) <= at(row - 1)) return false;
      return at(rows - 1) - at(0) < lines;
    });
  }
}
