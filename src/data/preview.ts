import type { Size } from "../engine/declaration.ts";
import { range, row } from "../linalg/matrix.ts";
import type { Dataset } from "./dataset.ts";
import { interpret, readContents, type Contents, type Files } from "./files.ts";
import type { Layout, Reading } from "./layout.ts";
import { spreadRows } from "./subsample.ts";
import { summaryOf } from "./summary.ts";
import { cellText, copiedCell } from "./table/table.ts";
import { featureCandidates } from "./understand/choice.ts";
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

const SHOWN = { rows: 6, columnsEachEnd: 50, pictures: 24, variables: 100, characters: 60 };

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

function describe({ entries }: Contents, understood: Understood): Preview {
  const { dataset, parts, table, roles, picture } = understood;
  const { name, samples, features, notes, image, truth } = dataset;
  const [{ features: main, axis, labels }] = parts;
  const fitting = entries.filter(
    (entry) =>
      entry === labels?.entry ||
      (entry !== main && entry.shape.includes(samples) && asLabels(entry)?.length === samples),
  );
  const labelArrays = parts.length > 1 ? (labels ? [labels.entry] : []) : fitting;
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
      ...(main.kind === "table" && { header: main.table.names !== undefined, decimal: main.decimal }),
      label: labels?.entry.title ?? (roles.label === undefined ? "none" : String(roles.label + 1)),
      ignore: roles.ignored.map((col) => String(col + 1)),
      image: image ? `${image.height}x${image.width}` : "none",
      pixelOrder: picture?.order,
    },
    variables: featureCandidates(entries, {})
      .filter((entry) => entry === main || entry.shape.filter((length) => length > 1).length > 1)
      .slice(0, SHOWN.variables)
      .map(({ title, shape }) => ({ title, shape })),
    labelArrays: labelArrays.slice(0, SHOWN.variables).map(({ title }) => title),
    columns: columnsOf(understood),
    width: table.grid.cols,
    pictures: image && { size: image, items: picturesOf(dataset) },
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
  return Array.from(rows, (_, i) => {
    const pixels = row(block, i);
    const low = pixels.reduce((a, b) => Math.min(a, b));
    const span = pixels.reduce((a, b) => Math.max(a, b)) - low || 1;
    const grey = Uint8ClampedArray.from(pixels, (value) => (255 * (value - low)) / span);
    return { grey, label: classes && dataset.truth?.names[classes[i]] };
  });
}
