import { range } from "../../linalg/matrix.ts";
import type { Layout } from "../layout.ts";
import type { Table } from "../table/table.ts";
import type { Vector } from "../table/vectors.ts";
import { list, quote } from "../wording.ts";
import {
  columnTitle,
  findColumn,
  findColumns,
  idColumn,
  reasonToIgnore,
  resultColumns,
  vectorAt,
} from "./columns.ts";
import { guessLabelColumn, namedLabelColumn } from "./label-column.ts";
import { columnLabels, type Labels } from "./labels.ts";
import { findLeaks } from "./leaks.ts";

export interface Roles {
  readonly label?: number;
  /** One of `ignored`. */
  readonly id?: number;
  readonly ignored: readonly number[];
  readonly features: readonly number[];
  /** The titles of `ignored`, with a vector as one. */
  readonly leftOut: readonly string[];
}

export interface Guessing {
  /** Whether ids may be among the columns. */
  readonly ids: boolean;
  /** "among" when a column may be the labels; else those that another array or file gives, if any. */
  readonly labels: "among" | Labels | undefined;
  /** Whether a column may be a copy of the labels: not a pixel, a word or a gene. */
  readonly copies: boolean;
}

/** A vector of this length is the features by itself; a shorter one, such as a position, is some columns among others. */
const EMBEDDING_LENGTH = 8;

/** Sorts a table's columns into the label, those left out and the features. */
export function assignRoles(table: Table, layout: Layout, guessing: Guessing, notes: string[]): Roles {
  const all = Array.from(range(0, table.grid.cols));
  const apart = guessing.labels === "among" ? undefined : guessing.labels;
  let label = layout.label && layout.label !== "none" && !apart ? findColumn(table, layout.label) : undefined;

  const reasons = new Map(
    layout.ignore?.flatMap((name) => findColumns(table, name)).map((col) => [col, "as set"]),
  );
  const rest = () => all.filter((col) => col !== label && !reasons.has(col));
  if (!layout.ignore && guessing.ids) {
    for (const col of rest()) {
      const reason = reasonToIgnore(table, col);
      if (reason) reasons.set(col, reason);
    }
    for (const col of resultColumns(table)) if (col !== label) reasons.set(col, "from an earlier clustering");
    const second = apart && (namedLabelColumn(table, 2)?.col ?? table.label);
    if (second !== undefined) reasons.set(second, "labels, but others are given");
  }
  let because = "";
  if (!layout.label && guessing.labels === "among") {
    const guess = guessLabelColumn(table, rest());
    if (guess && reasons.get(guess.col) !== "as set")
      [label, because] = [guess.col, `, because ${guess.reason}`];
  }
  if (label !== undefined) {
    reasons.delete(label);
    notes.push(`The labels are ${columnTitle(table, label)}${because}.`);
  }
  const embedding = layout.ignore ? undefined : mainVector(table);
  for (const col of embedding ? rest() : [])
    if (vectorAt(table, col) !== embedding)
      reasons.set(col, `beside the vector ${quote(embedding?.name ?? "")}`);

  const labels = label === undefined ? apart : columnLabels(table, label);
  if (labels && guessing.copies) {
    const { copies, suspects } = findLeaks(table, rest(), labels);
    if (!layout.ignore) for (const col of copies) reasons.set(col, "the labels in another spelling");
    const kept = (layout.ignore ? [...copies, ...suspects] : suspects).map((col) => columnTitle(table, col));
    if (kept.length > 0)
      notes.push(
        `Warning: the labels can be read off ${list(kept)}, which flatters the scores. Leave that out (--ignore) unless it is meant.`,
      );
  }

  const titleOf = (col: number) => {
    const vector =
      layout.ignore?.includes(vectorAt(table, col)?.name ?? "") || embedding
        ? vectorAt(table, col)
        : undefined;
    return vector
      ? `vector ${quote(vector.name)}`
      : col === table.id
        ? "the row names"
        : columnTitle(table, col);
  };
  const leftOut = new Map([...reasons].map(([col, reason]) => [titleOf(col), reason]));
  if (leftOut.size > 0)
    notes.push(`Left out: ${list([...leftOut].map(([title, reason]) => `${title} (${reason})`))}.`);
  const ignored = [...reasons.keys()];
  return { label, id: idColumn(table, ignored), ignored, features: rest(), leftOut: [...leftOut.keys()] };
}

/** The vector that is named as an embedding, or else the longest. */
function mainVector({ vectors = [] }: Table): Vector | undefined {
  const named = ({ name }: Vector) => Number(/emb|vec|feat/i.test(name));
  return vectors
    .filter(({ length }) => length >= EMBEDDING_LENGTH)
    .sort((a, b) => named(b) - named(a) || b.length - a.length)[0];
}
