import { InputError } from "../engine/errors.ts";
import type { Dataset } from "./dataset.ts";
import { interpret, readContents, withRecords, type Contents, type Files } from "./files.ts";
import type { Layout, Reading } from "./layout.ts";
import { isText, isTime, reasonToIgnore } from "./understand/columns.ts";

// Guesses at a file's layout improve between releases, but a saved run must still find the data that it was made on.

/** Up to this many doubtful columns are tried in every combination, and more only all together. */
const MOST_COMBINED = 6;
const NOTE =
  "Warning: the file is read as it was when this run was saved, which is not today's guess. Open the file again for that.";

/** The files as they were read when they had this fingerprint, if some earlier guess gives it. */
export async function earlierReading(
  source: Files,
  fingerprint: string,
  reading: Reading,
): Promise<Dataset | undefined> {
  const { layout = {} } = source;
  // A header of numbers was once taken for a sample.
  for (const header of new Set([layout.header, layout.header ?? false])) {
    const given = { ...layout, header };
    try {
      const contents = await readContents({ ...source, layout: given }, reading);
      for (const earlier of [given, ...withColumnsPutBack(contents, given)]) {
        const { dataset } = withRecords(interpret(contents, earlier), source.files);
        if (dataset.fingerprint === fingerprint)
          return Object.assign(dataset, { notes: [...dataset.notes, NOTE] });
      }
    } catch (problem) {
      if (!(problem instanceof InputError)) throw problem;
    }
  }
  return undefined;
}

/** Numeric times, copies of the labels, earlier clusters and columns beside a vector were once features. */
function withColumnsPutBack(contents: Contents, layout: Layout): Layout[] {
  if (layout.ignore) return [];
  const { table, roles } = interpret(contents, layout);
  const doubtful = roles.ignored.filter(
    (col) => !reasonToIgnore(table, col) || (isTime(table, col) && !isText(table, col)),
  );
  const choices =
    doubtful.length > MOST_COMBINED
      ? [doubtful]
      : doubtful
          .reduce((sets: number[][], col) => [...sets, ...sets.map((set) => [...set, col])], [[]])
          .slice(1);
  return choices.map((back) => ({
    ...layout,
    ignore: roles.ignored.filter((col) => !back.includes(col)).map((col) => String(col + 1)),
  }));
}
