import type { Row } from "./heading.ts";

const SURE =
  /^(?:(?:grand|sub|overall|column) ?)?(?:totals?|sum|means?|averages?|avg|median|std|st ?dev\w*|std (?:dev|err)\w*|standard (?:deviation|error)|variance|minimum|maximum|summe|gesamt|mittelwert|standardabweichung|moyenne|somme|écart type|promedio|totaal|totale|gemiddelde)$/;
/** These also name places, people and classes. */
const POSSIBLE =
  /^(?:s ?d|s ?e ?m?|min|max|n|count|var|cv|rsd|range|mode|iqr|q[13]|media|all|(?:25|50|75)%|95% ci)$/;
const LONGEST = 30;
/** Most ids and labels are ruled out by this much quicker test. */
const PLAINLY_OTHER = /^[^(%]*\d\d[^%]*$|^[bdfhj-lux-z]/i;

interface Held {
  readonly row: Row;
  readonly word: string;
  readonly written: string;
}

/** Holds back rows that are named as statistics, which are samples only if other rows follow them. */
export class SummaryRows {
  private held: Held[] = [];
  /** Words that have named a sample, and so are values of their column. */
  private readonly seen = new Set<string>();
  /** The first total that was followed by samples. */
  inner?: Row;

  /** Returns the rows that have turned out to be samples. */
  add(row: Row): Row[] {
    const named = nameOf(row);
    if (!named && this.held.length === 0) return [row];
    const again = named && (this.seen.has(named.word) || this.held.some(({ word }) => word === named.word));
    if (named && !again) {
      this.held.push(named);
      return [];
    }
    const samples = [...this.held, ...(named ? [named] : [])];
    for (const { word } of samples) this.seen.add(word);
    this.inner ??= samples.find(({ word }) => /^(?:grand|sub) ?total/.test(word))?.row;
    const rows = [...this.held.map((held) => held.row), row];
    this.held = [];
    return rows;
  }

  /** The closing rows, if the table ends here. One row such as "SD" alone is a sample, but a doubtful one. */
  closing(): { rows: readonly Held[]; summary: boolean } {
    const { held } = this;
    return { rows: held, summary: held.length > 1 || held.some(({ word }) => SURE.test(word)) };
  }

  release(): void {
    this.held = [];
  }
}

/** The name stands in the first cell that is filled, or in the last, under the labels. */
function nameOf(row: Row): Held | undefined {
  for (const cell of [row.cells.find((one) => one !== ""), row.cells.at(-1)]) {
    if (typeof cell !== "string" || cell.length > LONGEST || PLAINLY_OTHER.test(cell)) continue;
    const word = cell
      .toLowerCase()
      .replace(/\(.*\)|[-_.:\s]+/g, " ")
      .trim();
    if (SURE.test(word) || POSSIBLE.test(word)) return { row, word, written: cell.trim() };
  }
  return undefined;
}
