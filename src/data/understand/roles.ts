import { range } from "../../linalg/matrix.ts";
import type { Layout } from "../layout.ts";
import type { Table } from "../table/table.ts";
import { list } from "../wording.ts";
import { columnTitle, findColumn, idColumn, reasonToIgnore } from "./columns.ts";
import { guessLabelColumn, namedLabelColumn } from "./label-column.ts";

export interface Roles {
  readonly label?: number;
  /** One of `ignored`. */
  readonly id?: number;
  readonly ignored: readonly number[];
  readonly features: readonly number[];
}

export interface Guessing {
  /** Whether ids may be among the columns. */
  readonly ids: boolean;
  /** "apart" when another array or file has the labels. */
  readonly labels: "among" | "apart" | "none";
}

/** Sorts a table's columns into the label, those left out and the features. */
export function assignRoles(table: Table, layout: Layout, guessing: Guessing, notes: string[]): Roles {
  const all = Array.from(range(0, table.grid.cols));
  const given = layout.label && layout.label !== "none" && guessing.labels !== "apart";
  let label = given && layout.label ? findColumn(table, layout.label) : undefined;

  const reasons = new Map(layout.ignore?.map((name) => [findColumn(table, name), "as set"]));
  if (!layout.ignore && guessing.ids) {
    for (const col of all) {
      const reason = col === label ? undefined : reasonToIgnore(table, col);
      if (reason) reasons.set(col, reason);
    }
    const second = guessing.labels === "apart" ? namedLabelColumn(table, 2) : undefined;
    if (second) reasons.set(second.col, "labels, but others are given");
  }
  let because = "";
  if (!layout.label && guessing.labels === "among") {
    const guess = guessLabelColumn(
      table,
      all.filter((col) => !reasons.has(col)),
    );
    if (guess && reasons.get(guess.col) !== "as set")
      [label, because] = [guess.col, `, because ${guess.reason}`];
  }
  if (label !== undefined) {
    reasons.delete(label);
    notes.push(`The labels are ${columnTitle(table, label)}${because}.`);
  }
  if (reasons.size > 0)
    notes.push(
      `Left out: ${list([...reasons].map(([col, reason]) => `${columnTitle(table, col)} (${reason})`))}.`,
    );
  return {
    label,
    id: idColumn(table, [...reasons.keys()]),
    ignored: [...reasons.keys()],
    features: all.filter((col) => col !== label && !reasons.has(col)),
  };
}
