import type { RowSource } from "../engine/features/input.ts";
import { range } from "../linalg/matrix.ts";
import type { Dataset } from "./dataset.ts";
import { naming } from "./files.ts";
import type { Layout } from "./layout.ts";
import { ByteStream } from "./readers/bytes.ts";
import { DelimitedReader } from "./readers/delimited.ts";
import { TextStream } from "./readers/text.ts";
import type { TableVariable } from "./readers/variable.ts";
import { cellAt, cellText, type Table } from "./table/table.ts";
import { entriesOf } from "./understand/choice.ts";
import { columnTitle, isText } from "./understand/columns.ts";
import { understand, type Understood } from "./understand/understand.ts";
import { quote } from "./wording.ts";

export interface StreamBlock {
  /** The stream's first rows, from which its columns were understood. The same in every block. */
  readonly warmup: Dataset;
  /** The block's samples, which `readInput` makes ready for a model. */
  readonly source: RowSource;
  readonly rows: Int32Array;
  readonly labels?: readonly string[];
  /** What has not been said yet. */
  readonly notes: readonly string[];
}

const NAME = "standard input";

/** Reads endless delimited text in blocks, as it comes. The first block is the first `warmupRows` rows. */
export async function* readStream(
  chunks: AsyncIterable<Uint8Array>,
  layout: Layout,
  warmupRows: number,
): AsyncGenerator<StreamBlock> {
  let first: Understood | undefined;
  const reported = new Set<number>();
  try {
    for await (const variable of tables(chunks, layout, warmupRows)) {
      const { table } = variable;
      const notes = first ? surprises(first, table, reported) : [];
      if (!first) {
        first = understand(NAME, entriesOf([{ name: NAME, variables: [variable] }]), layout);
        notes.push(...first.dataset.notes);
      }
      const rows = range(0, table.grid.rows);
      const { label } = first.roles;
      const labels =
        label === undefined ? undefined : Array.from(rows, (row) => cellText(cellAt(table, row, label)));
      yield { warmup: first.dataset, source: first.readerOf(table), rows, labels, notes };
    }
  } catch (error) {
    throw naming(NAME, error);
  }
}

async function* tables(
  chunks: AsyncIterable<Uint8Array>,
  layout: Layout,
  warmupRows: number,
): AsyncGenerator<TableVariable> {
  const raw = new ByteStream(chunks);
  const [a, b] = await raw.peek(2);
  const reader = new DelimitedReader(layout);
  let warming = true;
  for await (const piece of new TextStream(a === 0x1f && b === 0x8b ? raw.inflated("gzip") : raw)) {
    // Line by line at first, so that the warm-up does not depend on how the stream was cut.
    for (const part of warming ? piece.split(/(?<=\n)/) : [piece]) {
      reader.push(part);
      const warmup = warming && reader.rows >= warmupRows ? reader.take() : undefined;
      if (!warmup) continue;
      warming = false;
      yield warmup;
    }
    const more = warming ? undefined : reader.take();
    if (more) yield more;
  }
  reader.end();
  const last = reader.take();
  if (last) yield last;
}

/** Cells unlike those of the warm-up, reported once a column. */
function surprises({ table: first, roles }: Understood, table: Table, reported: Set<number>): string[] {
  const notes: string[] = [];
  for (const [col, texts] of table.texts) {
    if (reported.has(col) || !roles.features.includes(col)) continue;
    const title = columnTitle(table, col);
    const [stray] = texts.places;
    if (isText(first, col)) {
      const unknown = texts.values.find((value) => !first.texts.get(col)?.values.includes(value));
      if (unknown === undefined) continue;
      notes.push(
        `Warning: ${title} has values that the warm-up lacked, such as ${quote(unknown)}; they count as none of its categories.`,
      );
    } else {
      const what = stray ? `${quote(stray.text)} in row ${stray.row}` : "missing cells";
      notes.push(`Warning: ${title} has ${what}; such cells get the warm-up's mean.`);
    }
    reported.add(col);
  }
  return notes;
}
