import { InputError } from "../engine/errors.ts";
import { CATALOGUE, EXCERPTS, type CatalogueEntry } from "./catalogue.ts";
import { isKnownFile } from "./checksum.ts";
import type { Layout, Reading } from "./layout.ts";
import { blobChunks, ByteStream } from "./readers/bytes.ts";
import { readTenx, readVariables } from "./readers/formats.ts";
import { alignLibsvm } from "./readers/libsvm.ts";
import { findTenxFiles } from "./readers/tenx.ts";
import type { Variable } from "./readers/variable.ts";
import { entriesOf, type Entry } from "./understand/choice.ts";
import { understand, type Understood } from "./understand/understand.ts";
import { oneLine } from "./wording.ts";

export interface Files {
  files: File[];
  layout?: Layout;
  /** The id of the catalogue entry that the file was downloaded for. */
  catalogue?: string;
}

/** What files hold. It depends on a layout's `header` and `decimal` only, so other layouts can be tried on it. */
export interface Contents {
  readonly name: string;
  readonly entries: readonly Entry[];
  readonly known?: CatalogueEntry;
}

export async function openFiles(source: Files, reading: Reading = {}): Promise<Understood> {
  return interpret(await readContents(source, reading), source.layout);
}

export async function readContents(
  { files, layout = {}, catalogue }: Files,
  { onProgress, signal }: Reading = {},
): Promise<Contents> {
  if (files.length === 0) throw new InputError("No file was given.");
  const total = files.reduce((sum, file) => sum + file.size, 0);
  let loaded = 0;
  const advance = (bytes: number) => {
    signal?.throwIfAborted();
    onProgress?.((loaded += bytes), total);
  };
  const open = (index: number) => new ByteStream(blobChunks(files[index], advance), files[index].size);
  const paths = files.map((file) => file.name);
  const runs = findTenxFiles(paths);
  // The lists of a 10x run are read with its matrix, and the rest of its folder is not data.
  const passedOver = (index: number) =>
    index !== layout.labelsFile &&
    runs.every((run) => run.matrix !== index) &&
    runs.some((run) => run.barcodes === index || run.genes === index || paths[index].includes("/"));
  const read: Variable[][] = [];
  for (const [index, path] of paths.entries()) {
    // What the user says of the header is meant for the features, not for a file of labels.
    const own = index === layout.labelsFile ? {} : layout;
    const run = runs.find(({ matrix }) => matrix === index);
    try {
      read.push(passedOver(index) ? [] : await (run ? readTenx(run, open) : readVariables(open(index), own)));
    } catch (error) {
      throw naming(path, error);
    }
  }
  const data = files.filter((_, index) => index !== layout.labelsFile && !passedOver(index));
  const known = data.length === 1 ? await recognise(data[0], catalogue) : undefined;
  const name =
    data.length > 2
      ? `${data[0].name} and ${data.length - 1} more`
      : data.map((file) => file.name).join(" and ");
  const entries = entriesOf(alignLibsvm(read).map((variables, index) => ({ name: paths[index], variables })));
  return { name, entries, known };
}

export function interpret({ name, entries, known }: Contents, given: Layout = {}): Understood {
  const layout: Layout = {
    ...known?.layout,
    ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
  };
  const ownLabel = known?.layout.label;
  if (ownLabel && (given.label === "none" || given.labelsFile !== undefined)) {
    // The set's own labels are no feature, even when they are not wanted as labels.
    layout.ignore = [...(layout.ignore ?? []), ownLabel];
    layout.label = given.label;
  }
  try {
    return understand(name, entries, layout, known);
  } catch (error) {
    throw naming(name, error);
  }
}

async function recognise(file: File, downloadedFor?: string): Promise<CatalogueEntry | undefined> {
  for (const entry of [...CATALOGUE, ...EXCERPTS]) if (await isKnownFile(file, entry.file)) return entry;
  const entry = CATALOGUE.find(({ id }) => id === downloadedFor);
  return entry?.downloadLayout && { ...entry, layout: entry.downloadLayout };
}

/** Puts the file's name before a reader's message. */
export function naming(name: string, error: unknown): unknown {
  const plain = oneLine(name);
  if (error instanceof RangeError && /alloc/i.test(error.message))
    return new InputError(`${plain}: there is not enough memory to read it.`);
  return error instanceof InputError ? new InputError(`${plain}: ${error.message}`) : error;
}
