import type { Size } from "../engine/declaration.ts";
import { InputError } from "../engine/errors.ts";
import { resize } from "../engine/features/pictures.ts";
import { range } from "../linalg/matrix.ts";
import type { Dataset } from "./dataset.ts";
import { interpret, naming, readContents, withRecords, type Contents, type Files } from "./files.ts";
import type { Layout } from "./layout.ts";
import { LIMITS } from "./limits.ts";
import { spellingKey, type Cell } from "./table/cells.ts";
import { cellAt, distinctCells, type Table } from "./table/table.ts";
import { chooseParts } from "./understand/choice.ts";
import { isText } from "./understand/columns.ts";
import { columnName } from "./understand/description.ts";
import { encoder, type Encoding } from "./understand/encoding.ts";
import { joinTables, samplesAlong } from "./understand/samples.ts";
import type { Schema } from "./understand/schema.ts";
import { count, list, quote } from "./wording.ts";

// Opens new files so that their samples have the features of the data that a model was fitted on.

export interface Earlier {
  features: number;
  image?: Size;
  schema?: Schema;
  /** The features are counts of words or genes, of which a new file may lack some. */
  counts: boolean;
}

export async function openLikeEarlier(source: Files, earlier: Earlier): Promise<Dataset> {
  const contents = await readContents(source);
  const layout = source.layout ?? {};
  const { schema, image } = earlier;
  const understood = schema
    ? byColumns(contents, layout, schema, earlier)
    : image
      ? asPictures(contents, layout, image)
      : interpret(contents, layout);
  const { dataset } = withRecords(understood, source.files);
  if (dataset.features === earlier.features) return dataset;
  throw new InputError(
    `${contents.name} has ${count(dataset.features, "feature")}, but the model was fitted on ${earlier.features}. Give it the same columns, or leave others out with --ignore.`,
  );
}

function asPictures(contents: Contents, layout: Layout, size: Size): ReturnType<typeof interpret> {
  const wanted = `${size.height}x${size.width}`;
  const understood = interpret(contents, layout);
  const { dataset } = understood;
  const { image, read, notes } = dataset;
  const features = size.height * size.width;
  if (!image || (image.height === size.height && image.width === size.width))
    return image || dataset.features !== features
      ? understood
      : interpret(contents, { ...layout, image: wanted });
  const note = `Warning: the pictures are ${image.height}x${image.width}, and are brought to the model's ${wanted}.`;
  Object.assign(dataset, {
    image: size,
    features,
    notes: [...notes, note],
    readExact: undefined,
    readSparse: undefined,
  });
  dataset.read = (rows) => resize(read(rows), image, size);
  return understood;
}

function byColumns(
  contents: Contents,
  given: Layout,
  schema: Schema,
  earlier: Earlier,
): ReturnType<typeof interpret> {
  try {
    const parts = chooseParts(contents.entries, given, []);
    const table = joinTables(parts.map(({ features, axis }) => samplesAlong(features, axis).table));
    const notes = [...(parts[0].features.notes ?? [])];
    const places =
      schema.named && table.names
        ? placesByName(table, schema, earlier.counts, notes)
        : placesInOrder(table, schema, notes);
    const encoding = encodingFor(table, schema, places, notes);
    const used = new Set(places);
    const others = [...range(0, table.grid.cols)].filter((col) => !used.has(col));
    const labelled = others.find((col) => columnName(table, col) === schema.label && isFilled(table, col));
    const label =
      given.label ?? (parts[0].labels ? undefined : labelled === undefined ? "none" : String(labelled + 1));
    const ignore = others.map((col) => String(col + 1));
    const understood = interpret(
      { ...contents, known: undefined },
      { ...given, label, ignore, image: "none" },
    );
    Object.assign(understood.dataset, encoder(table, encoding), {
      notes,
      featureNames: featureNamesOf(schema),
    });
    return understood;
  } catch (error) {
    throw error instanceof InputError && error.message.startsWith(contents.name)
      ? error
      : naming(contents.name, error);
  }
}

function isFilled(table: Table, col: number): boolean {
  return (table.texts.get(col)?.missing ?? 0) < table.grid.rows;
}

function featureNamesOf({ columns }: Schema): string[] {
  return columns.flatMap(({ name, values }) => values?.map((value) => `${name} = ${value}`) ?? name);
}

/** For each of the model's columns, its place in the table; −1 for a count that the table lacks. */
function placesByName(table: Table, { columns }: Schema, counts: boolean, notes: string[]): number[] {
  const loose = (name: string) =>
    name
      .toLowerCase()
      .replace(/[\s_]+/g, " ")
      .trim();
  const places = columns.map(() => -1);
  const free = new Set(range(0, table.grid.cols));
  // The exact names are paired first; equal names pair in their order.
  for (const keyOf of [(name: string) => name, loose]) {
    const byKey = new Map<string, number[]>();
    for (const col of free) {
      const key = keyOf(columnName(table, col));
      byKey.set(key, [...(byKey.get(key) ?? []), col]);
    }
    columns.forEach(({ name }, i) => {
      if (places[i] < 0) free.delete((places[i] = byKey.get(keyOf(name))?.shift() ?? -1));
    });
  }
  const missing = columns.filter((_, i) => places[i] < 0).map(({ name }) => quote(name));
  if (missing.length > (counts ? columns.length / 2 : 0))
    throw new InputError(
      `it lacks ${count(missing.length, "column")} that the model needs: ${list(missing)}. Add or rename ${missing.length > 1 ? "them" : "it"}.`,
    );
  if (missing.length > 0)
    notes.push(
      `Warning: ${count(missing.length, "column")} of the model ${missing.length > 1 ? "are" : "is"} absent, and counted as zero: ${list(missing)}.`,
    );
  return places;
}

/** The table has all the earlier file's columns, or its features alone. */
function placesInOrder(
  { grid: { cols } }: Table,
  { columns, width, named }: Schema,
  notes: string[],
): number[] {
  if (cols !== width && cols !== columns.length) {
    throw new InputError(
      `it has ${count(cols, "column")} where the model's file had ${width}, and ${named ? "it" : "that"} has no names to match them by. Give it the same columns in the same order${named ? ", or a header" : ""}.`,
    );
  }
  if (named)
    notes.push("Warning: the columns have no names, and are taken in the order of the model's file.");
  return columns.map(({ place }, i) => (cols === width ? place : i));
}

function encodingFor(table: Table, schema: Schema, places: number[], notes: string[]): Encoding {
  const holed: string[] = [];
  let features = 0;
  const columns = schema.columns.flatMap(({ name, fill, exactFill, values }, i) => {
    const [col, at] = [places[i], features];
    features += values?.length ?? 1;
    if (col < 0) return [];
    if (values) return { col, at, fill, exactFill, categories: knownValues(table, col, values, notes) };
    if (isText(table, col))
      throw new InputError(
        `column ${quote(name)} holds text such as ${quote(table.texts.get(col)?.values[0] ?? "")}, but the model had numbers there. Correct it.`,
      );
    if (table.texts.has(col)) holed.push(quote(name));
    return { col, at, fill, exactFill };
  });
  if (holed.length > 0)
    notes.push(`Warning: missing cells get the mean of the model's file, in ${list(holed)}.`);
  return { columns, features };
}

/** The column's own spellings of the values that the model knows, each with its place among those. */
function knownValues(table: Table, col: number, values: Cell[], notes: string[]): Map<Cell, number> {
  const known = new Map(values.map((value, place) => [spellingKey(String(value)), place]));
  const title = quote(columnName(table, col));
  const own = distinctCells(table, col, LIMITS.categories);
  if (!own)
    throw new InputError(
      `column ${title} has over ${LIMITS.categories} values, but the model knows ${values.length}. Correct it.`,
    );
  const placeOf = (cell: Cell) => known.get(spellingKey(String(cell)));
  const unknown = new Set(own.filter((cell) => placeOf(cell) === undefined));
  if (unknown.size > 0) {
    const rows = range(0, table.grid.rows).filter((row) => unknown.has(cellAt(table, row, col))).length;
    notes.push(
      `Warning: in column ${title} the model has not seen ${list([...unknown].map((cell) => (cell === "" ? "an empty cell" : quote(cell))))}, so in ${count(rows, "row")} that column does not count.`,
    );
  }
  return new Map(own.flatMap((cell) => (unknown.has(cell) ? [] : [[cell, placeOf(cell) ?? 0]])));
}
