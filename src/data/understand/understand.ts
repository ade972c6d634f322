import { InputError } from "../../engine/errors.ts";
import type { RowSource } from "../../engine/features/input.ts";
import { range, type Matrix } from "../../linalg/matrix.ts";
import { alikeWarnings } from "../alike.ts";
import type { CatalogueEntry } from "../catalogue.ts";
import type { Dataset, Truth } from "../dataset.ts";
import type { Layout } from "../layout.ts";
import { LIMITS } from "../limits.ts";
import { spreadRows } from "../subsample.ts";
import type { Table } from "../table/table.ts";
import { count, list, quote } from "../wording.ts";
import { chooseParts, type Entry, type Part } from "./choice.ts";
import { columnTitle, listsGenes } from "./columns.ts";
import {
  annotationColumns,
  describeColumns,
  featureNames,
  idsOf,
  leftOutOf,
  timesOf,
} from "./description.ts";
import { encoder, fitEncoding } from "./encoding.ts";
import { fingerprintOf } from "./fingerprint.ts";
import { columnLabels, joinLabels, NO_LABEL, toTruth } from "./labels.ts";
import { checkNumbersKept } from "./lost-numbers.ts";
import {
  detectRaster,
  pictureOfSize,
  sizeOfPicture,
  upright,
  type Picture,
  type Raster,
} from "./pictures.ts";
import { assignRoles, type Roles } from "./roles.ts";
import { joinTables, samplesAlong } from "./samples.ts";
import { schemaOf } from "./schema.ts";

type Read = (rows: Int32Array) => Matrix;

/** A data set, and how it was taken from the files. */
export interface Understood {
  readonly dataset: Dataset;
  readonly parts: readonly Part[];
  readonly table: Table;
  readonly roles: Roles;
  readonly picture?: Picture;
  /** Reads more rows with the same columns in the same way. */
  readerOf(more: Table): RowSource;
}

/** Pictures are looked for in this many samples. */
const PROBE_ROWS = 100;
const LARGEST_SPARSE_PICTURE = 128 * 128;

/** Makes a data set of what files hold, guessing all that `layout` leaves open and noting each guess. */
export function understand(
  name: string,
  entries: readonly Entry[],
  layout: Layout,
  known?: CatalogueEntry,
): Understood {
  const notes: string[] = known ? [`This is ${known.name}. ${known.credit}. ${known.terms}.`] : [];
  const parts = orient(chooseParts(entries, layout, notes), layout);
  const { features: main, axis, labels: apart } = parts[0];
  notes.push(...(main.notes ?? []));
  if (main.kind !== "table" || axis > 0)
    notes.push(...(main.holds === "samples" ? [] : [orientationNote(parts[0], layout)]));
  else if (!layout.orientation && !apart && listsGenes(main.table)) {
    notes.push(
      "Warning: the rows seem to be genes, and are taken for the samples. To cluster the columns, set the samples to columns (--orientation columns).",
    );
  }

  const views = parts.map((part) => samplesAlong(part.features, part.axis));
  const table = joinTables(views.map((view) => view.table));
  const { raster } = views[0];
  // Words and genes are neither pixels nor copies of the labels.
  const named = main.axisNames !== undefined && main.samplesAxis !== undefined;
  const bare =
    main.kind === "dense" &&
    !raster &&
    !main.axisNames &&
    !main.holds &&
    entries.length === parts.length &&
    !fitsImage(layout, table);
  const ids = main.kind === "table" || bare;
  const labels = apart
    ? joinLabels(parts.flatMap((part) => (part.labels ? [part.labels.values] : [])))
    : ids
      ? "among"
      : undefined;
  const copies = !known && !raster && !table.grid.eachEntry && !named && !main.holds;
  const roles = assignRoles(table, layout, { ids, labels, copies }, notes);
  checkNumbersKept(table, roles, parts, entries, layout);
  const truth = truthOf(parts, table, roles, notes, known);

  const encoding = fitEncoding(table, roles.features, notes);

  const samples = table.grid.rows;
  const pixels = !encoding.columns.some((column) => column.categories);
  const whole = encoding.features === table.grid.cols ? raster : undefined;
  // Looking for pictures makes rows dense, which wide sparse data cannot afford.
  const wideSparse = Boolean(table.grid.eachEntry) && encoding.features > LARGEST_SPARSE_PICTURE;
  const picture = pictureOf(
    () => encoder(table, encoding).read(spreadRows(samples, PROBE_ROWS)),
    { raster: whole, pixels: pixels && !wideSparse && !named, matlab: main.matlab },
    layout,
    notes,
  );
  const image = picture && sizeOfPicture(picture);
  const features = image ? image.height * image.width : encoding.features;
  const arrange = picture && upright(picture);
  const readerOf = (more: Table): RowSource => {
    const encoded = encoder(more, encoding);
    return arrange ? arranged(encoded, features, arrange) : encoded;
  };
  let source = readerOf(table);
  if (known?.unitRange) source = { features, read: toUnitRange(source.read, samples, notes) };
  notes.push(...alikeWarnings(source, samples));

  // A catalogued set's presets assume its own samples and pictures.
  const asCatalogued = Boolean(image) === (known?.layout.image !== "none");
  let fingerprint: string | undefined;
  let columns: Dataset["table"];
  const dataset: Dataset = {
    name: known?.name ?? name,
    id: asCatalogued ? known?.id : undefined,
    samples,
    ...source,
    columns: roles.features.length === features ? undefined : roles.features.length,
    image,
    truth,
    ids: idsOf(table, roles),
    times: timesOf(table, roles),
    featureNames: !image && (table.names || !pixels) ? featureNames(table, encoding) : undefined,
    get table() {
      return (columns ??= [
        ...describeColumns(table, roles, image ? undefined : encoding),
        ...annotationColumns(entries, parts),
      ]);
    },
    schema: () => schemaOf(table, encoding, roles),
    leftOut: leftOutOf(roles, parts, entries),
    notes,
    get fingerprint() {
      return (fingerprint ??= fingerprintOf(samples, features, source.read));
    },
  };
  return { dataset, parts, table, roles, picture, readerOf };
}

function arranged(stored: RowSource, features: number, arrange: (block: Matrix) => Matrix): RowSource {
  const { read, readExact } = stored;
  return {
    features,
    read: (rows) => arrange(read(rows)),
    readExact:
      readExact &&
      ((rows) => {
        // Pictures are arranged in 32 bits, which hold their differences if not their offset.
        const values = readExact(rows);
        const data = Float32Array.from(values, (value) => value - values[0]);
        const differences = arrange({ rows: rows.length, cols: stored.features, data });
        return Float64Array.from(differences.data, (value) => value + values[0]);
      }),
  };
}

function fitsImage({ image }: Layout, { grid }: Table): boolean {
  return image?.split(/[x×]/i).reduce((product, side) => product * Number(side), 1) === grid.cols;
}

/** With no labels to tell, a MATLAB matrix whose columns are the better pictures has its samples there. */
function orient(parts: Part[], layout: Layout): Part[] {
  const [{ features, axis, labels }] = parts;
  if (layout.orientation || labels || features.samplesAxis !== undefined || axis > 0 || parts.length > 1)
    return parts;
  if (
    features.kind !== "dense" ||
    features.shape.length !== 2 ||
    Math.max(...features.shape) > LIMITS.features
  )
    return parts;
  const roughness = (along: number) => {
    const { table } = samplesAlong(features, along);
    const { read } = encoder(table, fitEncoding(table, Array.from(range(0, table.grid.cols)), []));
    return detectRaster(read(spreadRows(table.grid.rows, PROBE_ROWS)))?.roughness ?? Infinity;
  };
  return features.matlab && roughness(1) < roughness(0) ? [{ features, axis: 1 }] : parts;
}

function orientationNote({ features, axis, labels }: Part, { orientation }: Layout): string {
  const { shape } = features;
  const way =
    shape.length > 2
      ? `run along the ${axis === 0 ? "first" : "last"} dimension`
      : `are ${axis === 0 ? "rows" : "columns"}`;
  if (orientation || shape.length < 2) return `Samples ${way}.`;
  if (axis === features.samplesAxis) return `Samples ${way}, as the format has it.`;
  if (labels?.byId) return `Samples ${way}, as the labels' ids show.`;
  if (labels && shape[0] !== shape.at(-1)) return `Samples ${way}, as the number of labels shows.`;
  return `Samples ${way}, by guess; --orientation turns them.`;
}

function truthOf(
  parts: readonly Part[],
  table: Table,
  { label }: Roles,
  notes: string[],
  known?: CatalogueEntry,
): Truth | undefined {
  const apart = parts.flatMap((part) => part.labels ?? []);
  if (label === undefined && apart.length === 0) return void notes.push("There are no labels.");
  const subject =
    label === undefined ? list(apart.map(({ entry }) => quote(entry.title))) : columnTitle(table, label);
  const values = label === undefined ? apart.map((labels) => labels.values) : [columnLabels(table, label)];
  if (label === undefined) notes.push(`The labels are ${subject}.`);
  const merging = label !== undefined && String(label + 1) === known?.layout.label ? known.merge : undefined;
  const truth = toTruth(
    values,
    subject,
    merging && ((name) => (name === merging.keep ? name : merging.rest)),
  );
  if (merging) notes.push(`Every label but ${quote(merging.keep)} counts as ${quote(merging.rest)}.`);
  const unlabelled = truth.names.indexOf(NO_LABEL);
  if (unlabelled >= 0) {
    if (truth.names.length === 1) throw new InputError(`${subject} is empty, and cannot be the labels.`);
    const missing = truth.of(range(0, table.grid.rows)).filter((code) => code === unlabelled).length;
    notes.push(
      `Warning: ${count(missing, "sample has", "samples have")} no label; the scores count them as one more class.`,
    );
  }
  return truth;
}

function pictureOf(
  probe: () => Matrix,
  seen: { raster?: Raster; pixels: boolean; matlab?: boolean },
  layout: Layout,
  notes: string[],
): Picture | undefined {
  const { image, pixelOrder } = layout;
  if (image === "none") return undefined;
  const usual = seen.matlab && !seen.raster ? "columns" : "rows";
  const raster = image ? undefined : (seen.raster ?? (seen.pixels ? detectRaster(probe()) : undefined));
  const picture = image
    ? pictureOfSize(image, probe(), { order: pixelOrder, planar: seen.raster?.planar }, usual)
    : raster && { ...raster, order: pixelOrder ?? usual };
  if (!picture) return undefined;
  const { height, width } = sizeOfPicture(picture);
  const because = image || seen.raster ? "" : ", as the likeness of neighbouring values shows";
  notes.push(`Samples are ${height} × ${width} pictures stored by ${picture.order}${because}.`);
  if (picture.channels > 1)
    notes.push("Colour is turned to grey; set the image size to none to keep every channel.");
  return picture;
}

function toUnitRange(read: Read, samples: number, notes: string[]): Read {
  let [low, high] = [Infinity, -Infinity];
  for (const value of read(range(0, samples)).data)
    [low, high] = [Math.min(low, value), Math.max(high, value)];
  if (low === high || (low === 0 && high === 1)) return read;
  notes.push(
    `Pixels are mapped from ${Number(low.toPrecision(4))} … ${Number(high.toPrecision(4))} to 0 … 1.`,
  );
  return (rows) => {
    const out = read(rows);
    for (let i = 0; i < out.data.length; i++) out.data[i] = (out.data[i] - low) / (high - low);
    return out;
  };
}
