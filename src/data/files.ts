import { InputError } from "../engine/errors.ts";
import { fileSets } from "../kinds/file-sets.ts";
import { understandKind, type UnderstoodKind } from "../kinds/kinds.ts";
import { fileMember } from "../kinds/member.ts";
import { CATALOGUE, EXCERPTS, type CatalogueEntry } from "./catalogue.ts";
import { isKnownFile } from "./checksum.ts";
import { titleOf } from "./file-names.ts";
import type { Layout, Reading } from "./layout.ts";
import { blobChunks, ByteStream } from "./readers/bytes.ts";
import { readTenx, readVariables } from "./readers/formats.ts";
import { alignLibsvm } from "./readers/libsvm.ts";
import { recordsOf } from "./readers/records.ts";
import { findTenxFiles } from "./readers/tenx.ts";
import type { Variable } from "./readers/variable.ts";
import { entriesOf, type Entry } from "./understand/choice.ts";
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

export async function openFiles(source: Files, reading: Reading = {}): Promise<UnderstoodKind> {
  return withRecords(interpret(await readContents(source, reading), source.layout), source.files);
}

/** Lets the data set read its files again, where all its samples are rows of text. */
export function withRecords(understood: UnderstoodKind, files: readonly File[]): UnderstoodKind {
  const parts = understood.parts.flatMap(({ features, axis }) => {
    if (features.kind !== "table" || !features.origin || axis > 0) return [];
    const { origin, decimal, shape, file } = features;
    return {
      origin,
      decimal,
      samples: shape[0],
      open: () =>
        new ByteStream(
          blobChunks(files[file], () => {}),
          files[file].size,
        ),
    };
  });
  if (parts.length === understood.parts.length)
    Object.assign(understood.dataset, { records: recordsOf(parts) });
  return understood;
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
  const members = [];
  for (const file of runs.length > 0 ? [] : files) members.push(await fileMember(file, advance));
  const sets = fileSets(members);
  const setOf = new Map(sets.flatMap((set) => set.members.map((index) => [index, set] as const)));
  // The lists of a 10x run are read with its matrix, a set with its first file, and the rest of their folder is not data.
  const passedOver = (index: number) =>
    setOf.has(index)
      ? setOf.get(index)?.members[0] !== index
      : index !== layout.labelsFile &&
        runs.every((run) => run.matrix !== index) &&
        (runs.some((run) => run.barcodes === index || run.genes === index) ||
          (runs.length + sets.length > 0 && paths[index].includes("/")));
  const read: Variable[][] = [];
  for (const index of paths.keys()) {
    // What the user says of the header is meant for the features, not for a file of labels.
    const own = index === layout.labelsFile ? {} : layout;
    const run = runs.find(({ matrix }) => matrix === index);
    const set = setOf.get(index);
    if (set?.name) paths[index] = set.name;
    try {
      if (passedOver(index)) read.push([]);
      else read.push(await (set ? set.read() : run ? readTenx(run, open) : readVariables(open(index), own)));
    } catch (error) {
      throw naming(paths[index], error);
    }
  }
  const data = files.filter((_, index) => index !== layout.labelsFile && !passedOver(index));
  const known = await recognise(data, catalogue);
  const name = titleOf(data.map((file) => ({ name: paths[files.indexOf(file)] })));
  const entries = entriesOf(alignLibsvm(read).map((variables, index) => ({ name: paths[index], variables })));
  return { name, entries, known };
}

export function interpret({ name, entries, known }: Contents, given: Layout = {}): UnderstoodKind {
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
    return understandKind(name, entries, layout, known);
  } catch (error) {
    throw naming(name, error);
  }
}

/** A set is known by its one file, or by its scene with the map beside it. */
async function recognise(
  files: readonly File[],
  downloadedFor?: string,
): Promise<CatalogueEntry | undefined> {
  for (const entry of [...CATALOGUE, ...EXCERPTS]) {
    if (files.length > (entry.map ? 2 : 1)) continue;
    for (const file of files) if (await isKnownFile(file, entry.file)) return entry;
  }
  if (files.length !== 1) return undefined;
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
