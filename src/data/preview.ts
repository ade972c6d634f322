import type { Size } from "../engine/declaration.ts";
import type { UnderstoodKind } from "../kinds/kinds.ts";
import { range, row } from "../linalg/matrix.ts";
import type { Dataset, Scene } from "./dataset.ts";
import { interpret, readContents, type Contents, type Files } from "./files.ts";
import type { Layout, Reading } from "./layout.ts";
import { spreadRows } from "./subsample.ts";
import { summaryOf } from "./summary.ts";
import { cellText, copiedCell } from "./table/table.ts";
import { featureCandidates, labelChoices } from "./understand/choice.ts";
import { columnName } from "./understand/description.ts";
import { asLabels } from "./understand/labels.ts";
import type { Understood } from "./understand/understand.ts";

export interface PreviewColumn {
  /** From 1, as a layout counts. */
  number: number;
  name?: string;
  role: "feature" | "label" | "ignored";
  cells: string[];
}

/** A small description of how files were understood, and of what else could be chosen. */
export interface Preview extends Pick<Dataset, "name" | "samples" | "features" | "notes"> {
  summary: string;
  classes?: number;
  /** Every choice as it was made. `variable` is left out when several were joined. */
  chosen: Layout;
  variables: { title: string; shape: readonly number[] }[];
  labelArrays: string[];
  /** The first and last columns of a wide table; `width` counts them all. */
  columns: PreviewColumn[];
  width: number;
  pictures?: { size: Size; items: { grey: Uint8ClampedArray; label?: string }[] };
}

const SHOWN = {
  rows: 6,
  columnsEachEnd: 50,
  pictures: 24,
  bands: 8,
  side: 128,
  variables: 100,
  characters: 60,
};

/** Tries layouts on one set of files, reading them again only when it must. */
export class Previewer {
  private read?: { key: string; contents: Contents };

  async preview(source: Files, onProgress?: Reading["onProgress"]): Promise<Preview> {
    const { header, decimal } = source.layout ?? {};
    const key = `${header} ${decimal}`;
    if (this.read?.key !== key) this.read = { key, contents: await readContents(source, { onProgress }) };
    return describe(this.read.contents, interpret(this.read.contents, source.layout));
  }
}

function describe({ entries }: Contents, understood: UnderstoodKind): Preview {
  const { dataset, parts, table, roles, picture, kind } = understood;
  const { name, samples, features, notes, image, scene, truth } = dataset;
  const [{ features: main, axis, labels }] = parts;
  const fitting = entries.filter(
    (entry) =>
      entry.title === labels?.entry.title ||
      (entry.title !== main.title && entry.shape.includes(samples) && asLabels(entry)?.length === samples),
  );
  const labelArrays = parts.length > 1 || kind === "classes" ? (labels ? [labels.entry] : []) : fitting;
  return {
    name,
    samples,
    features,
    notes,
    summary: summaryOf(dataset),
    classes: truth?.names.length,
    chosen: {
      variable: parts.length === 1 ? main.title : undefined,
      orientation: axis === 0 ? "rows" : "columns",
      ...(main.kind === "table" &&
        main.decimal && { header: main.table.names !== undefined, decimal: main.decimal }),
      label: labels?.entry.title ?? (roles.label === undefined ? "none" : String(roles.label + 1)),
      ignore: roles.ignored.map((col) => String(col + 1)),
      image: image ? `${image.height}x${image.width}` : "none",
      pixelOrder: picture?.order,
      kind,
    },
    variables: featureCandidates(entries, {})
      .filter((entry) => entry === main || entry.shape.filter((length) => length > 1).length > 1)
      .slice(0, SHOWN.variables)
      .map(({ title, shape }) => ({ title, shape })),
    labelArrays: [...labelArrays.map(({ title }) => title), ...labelChoices(entries, parts)].slice(
      0,
      SHOWN.variables,
    ),
    columns: columnsOf(understood),
    width: table.grid.cols,
    pictures: scene ? bandsOf(dataset, scene) : image && { size: image, items: picturesOf(dataset) },
  };
}

function columnsOf({ table, roles }: Understood): PreviewColumn[] {
  const { rows, cols } = table.grid;
  const shown = (col: number) => Math.min(col, cols - 1 - col) < SHOWN.columnsEachEnd || col === roles.label;
  return Array.from(range(0, cols).filter(shown), (col) => ({
    number: col + 1,
    name: table.names?.[col] ? columnName(table, col).slice(0, SHOWN.characters) : undefined,
    role: col === roles.label ? "label" : roles.ignored.includes(col) ? "ignored" : "feature",
    cells: Array.from(range(0, Math.min(rows, SHOWN.rows)), (at) =>
      cellText(copiedCell(table, at, col)).slice(0, SHOWN.characters),
    ),
  }));
}

function picturesOf(dataset: Dataset): NonNullable<Preview["pictures"]>["items"] {
  const rows = spreadRows(dataset.samples, SHOWN.pictures);
  const block = dataset.read(rows);
  const classes = dataset.truth?.of(rows);
  return Array.from(rows, (_, i) => ({
    grey: stretched(row(block, i)),
    label: classes && dataset.truth?.names[classes[i]],
  }));
}

/** A few of a scene's bands as pictures, thinned to the size of a thumbnail. */
function bandsOf({ features, featureNames }: Dataset, scene: Scene): Preview["pictures"] {
  const step = Math.ceil(Math.max(scene.height, scene.width) / SHOWN.side);
  const [height, width] = [Math.ceil(scene.height / step), Math.ceil(scene.width / step)];
  const pixels = range(0, height * width).map(
    (at) => step * (Math.floor(at / width) * scene.width + (at % width)),
  );
  const { data } = scene.spectra(pixels);
  const items = Array.from(spreadRows(features, SHOWN.bands), (band) => ({
    grey: stretched(Float32Array.from(pixels, (_, i) => data[i * features + band])),
    label: featureNames?.[band],
  }));
  return { size: { height, width }, items };
}

function stretched(pixels: Float32Array): Uint8ClampedArray {
  const low = pixels.reduce((a, b) => Math.min(a, b));
  const span = pixels.reduce((a, b) => Math.max(a, b)) - low || 1;
  return Uint8ClampedArray.from(pixels, (value) => (255 * (value - low)) / span);
}
