import type { RowSource } from "../engine/features/input.ts";
import { range } from "../linalg/matrix.ts";
import type { Dataset } from "./dataset.ts";
import { naming } from "./files.ts";
import type { Layout } from "./layout.ts";
import { ByteStream } from "./readers/bytes.ts";
import { DelimitedReader } from "./readers/delimited.ts";
import { TextStream } from "./readers/text.ts";
import type { TableVariable } from "./readers/variable.ts";
import { afterOpening, warnIfRestarted, type Opening } from "./stream-opening.ts";
import { summaryOf } from "./summary.ts";
import { cellAt, cellText, type Table } from "./table/table.ts";
import { entriesOf } from "./understand/choice.ts";
import { columnTitle, isText } from "./understand/columns.ts";
import { idsOf } from "./understand/description.ts";
import { understand, type Understood } from "./understand/understand.ts";
import { quote } from "./wording.ts";

export interface StreamBlock {
  /** The stream's first rows, from which its columns were understood. The same in every block. */
  readonly warmup: Dataset;
  /** The block's samples, which `readInput` makes ready for a model. */
  readonly source: RowSource;
  readonly rows: Int32Array;
  readonly labels?: readonly string[];
  readonly ids?: readonly string[];
  /** What has not been said yet. */
  readonly notes: readonly string[];
}

/** For a stream that may be stopped and taken up again. */
export interface Resuming {
  /** Read before the chunks, so the first block is the warm-up once more. It is kept up to date. */
  opening: Opening;
  /** The chunks start again from the stream's first line. */
  replayed?: boolean;
  /** Called if they seem to, though they are not `replayed`. */
  onRestart?: () => void;
}

const NAME = "standard input";

/** Reads endless delimited text in blocks, as it comes. The first block is the first `warmupRows` rows. */
export async function* readStream(
  chunks: AsyncIterable<Uint8Array>,
  layout: Layout,
  warmupRows: number,
  resuming: Resuming = { opening: { text: "", complete: false } },
): AsyncGenerator<StreamBlock> {
  let first: Understood | undefined;
  const reported = new Set<number>();
  try {
    for await (const variable of tables(chunks, layout, warmupRows, resuming)) {
      const { table } = variable;
      const notes = first ? surprises(first, table, reported) : [];
      if (!first) {
        first = understand(NAME, entriesOf([{ name: NAME, variables: [variable] }]), layout);
        notes.push(`${NAME}, its warm-up: ${summaryOf(first.dataset)}.`, ...first.dataset.notes);
      }
      const rows = range(0, table.grid.rows);
      const { label } = first.roles;
      const labels =
        label === undefined ? undefined : Array.from(rows, (row) => cellText(cellAt(table, row, label)));
      yield {
        warmup: first.dataset,
        source: first.readerOf(table),
        rows,
        labels,
        ids: idsOf(table, first.roles)?.of(rows),
        notes,
      };
    }
  } catch (error) {
    throw naming(NAME, error);
  }
}

async function* tables(
  chunks: AsyncIterable<Uint8Array>,
  layout: Layout,
  warmupRows: number,
  { opening, replayed, onRestart }: Resuming,
): AsyncGenerator<TableVariable> {
  const reader = new DelimitedReader(layout);
  const earlier = { ...opening };
  let warming = true;
  Object.assign(opening, { text: "", complete: false });
  function* endWarmup(): Generator<TableVariable> {
    const warmup = reader.take();
    if (!warmup) return;
    warming = false;
    if (!opening.text.endsWith("\n")) opening.text += "\n";
    opening.complete = true;
    yield warmup;
  }
  function* read(piece: string): Generator<TableVariable> {
    // Line by line at first, so that the warm-up does not depend on how the stream was cut.
    for (const part of warming ? piece.split(/(?<=\n)/) : [piece]) {
      reader.push(part);
      if (!warming) continue;
      opening.text += part;
      if (reader.rows >= warmupRows) yield* endWarmup();
    }
    const more = warming ? undefined : reader.take();
    if (more) yield more;
  }

  yield* read(earlier.text);
  if (warming && earlier.complete) yield* endWarmup();
  const text = new TextStream(await new ByteStream(chunks).unzipped());
  const pieces = replayed ? afterOpening(text, earlier.text) : warnIfRestarted(text, earlier.text, onRestart);
  for await (const piece of pieces) yield* read(piece);
  reader.end();
  const last = warming ? undefined : reader.take();
  if (last) yield last;
  if (warming) yield* endWarmup();
}

/** The rows of data in a warm-up that is not yet full. */
export function rowsOf(opening: Opening, layout: Layout): number {
  const reader = new DelimitedReader(layout);
  reader.push(opening.text);
  return reader.take()?.table.grid.rows ?? 0;
}

/** Cells unlike those of the warm-up, reported once a column. */
export function surprises(
  { table: first, roles }: Understood,
  table: Table,
  reported: Set<number>,
): string[] {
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
