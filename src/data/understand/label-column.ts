import { Random } from "../../linalg/random.ts";
import { LIMITS } from "../limits.ts";
import { cellAt, distinctCells, type Table } from "../table/table.ts";
import { isText, resultColumns, vectorAt } from "./columns.ts";
import { areClasses, columnLabels } from "./labels.ts";
import { isGeneric, labelRank } from "./names.ts";

export interface LabelGuess {
  readonly col: number;
  /** Worded to follow "because". */
  readonly reason: string;
}

const TELLING_ROWS = 60;
const EVIDENCE_ROWS = 400;
const EVIDENCE_COLUMNS = 800;
/** Standard deviations by which neighbours must agree more often than chance has it. */
const EVIDENCE_NEEDED = 4;

/** A column whose name says that it holds classes, and whose values repeat as classes do. */
export function namedLabelColumn(table: Table, leastRank: number): LabelGuess | undefined {
  const names = table.names ?? [];
  const coordinates = names.some((name) => /^x$/i.test(name));
  const results = resultColumns(table);
  const last = names.findLastIndex((_, col) => !results.includes(col));
  const ranked = names.flatMap((name, col) => {
    // Beside "x", a numeric "y" is a coordinate; a single other letter is an array's name, not a column's.
    const letter = name.length === 1 && (!/y/i.test(name) || (coordinates && !isText(table, col)));
    const empty = table.texts.get(col)?.missing === table.grid.rows;
    const rank = letter || empty || results.includes(col) || vectorAt(table, col) ? 0 : labelRank(name);
    // A name that only often means labels, such as "type", must also stand at the table's edge.
    const placed = rank === 2 || Boolean(table.vectors?.length) || col <= 1 || col === last;
    const varies = () => rank === 2 || distinctCells(table, col, 1) === undefined;
    return rank >= leastRank && placed && varies() && areClasses(columnLabels(table, col), name)
      ? [{ col, rank }]
      : [];
  });
  const best = ranked.sort((a, b) => b.rank - a.rank || b.col - a.col)[0];
  return best && { col: best.col, reason: "of its name" };
}

/** `cols` are the columns that are not left out. */
export function guessLabelColumn(table: Table, cols: readonly number[]): LabelGuess | undefined {
  const named = namedLabelColumn(table, table.label === undefined ? 1 : 2);
  if (!named && table.label !== undefined)
    return { col: table.label, reason: "it is the last attribute and nominal" };
  if (named || cols.length < 2) return named;
  const { names } = table;
  const nameless = (col: number) => !names || isGeneric(names[col]);
  const [first, last] = [cols[0], cols[cols.length - 1]];
  const text = cols.filter((col) => isText(table, col));
  const classes = (col: number) => text.includes(col) && (table.texts.get(col)?.values.length ?? 0) > 1;

  // A column with a name of its own, such as "region", must also go with the numbers, where there are enough to tell.
  const telling = table.grid.rows >= TELLING_ROWS && text.length < cols.length / 2;
  const plausible = (col: number) =>
    classes(col) && (nameless(col) || !telling || neighbourEvidence(table, col, cols) > EVIDENCE_NEEDED);
  if (plausible(last)) return { col: last, reason: "it is the last column and holds text" };
  if (text.length === 1 && (nameless(first) || cols.length > 10) && plausible(first)) {
    return { col: first, reason: "it is the first column and the only one of text" };
  }
  const beforeLast = cols[cols.length - 2];
  if (!names && cols.length > 10 && classes(beforeLast))
    return { col: beforeLast, reason: "it is the last column of text" };
  const numbered = [last, first]
    .filter(
      (col) => nameless(col) && !vectorAt(table, col) && cols.length > 2 && numbersClasses(table, col, cols),
    )
    .map((col) => ({ col, evidence: neighbourEvidence(table, col, cols) }))
    .filter(({ evidence }) => evidence > EVIDENCE_NEEDED)
    .sort((a, b) => b.evidence - a.evidence)[0];
  if (numbered)
    return {
      col: numbered.col,
      reason: "it holds a few whole numbers, unlike the other columns, and similar samples share them",
    };
  return undefined;
}

/** Whether a column runs 0, 1, 2 … or so, in a way that the other columns do not. */
function numbersClasses(table: Table, col: number, cols: readonly number[]): boolean {
  const { grid } = table;
  const values = distinctCells(table, col, Math.min(LIMITS.categories, grid.rows / 4))?.filter(
    (cell) => cell !== "",
  );
  if (
    !values ||
    values.length < 2 ||
    !values.every((value) => typeof value === "number" && Number.isInteger(value))
  )
    return false;
  const [low, high] = [Math.min(...(values as number[])), Math.max(...(values as number[]))];
  if (low < -1 || low > 2 || high > 1.4 * values.length + 2) return false;

  const rows = Array.from(new Random(0).choose(grid.rows, EVIDENCE_ROWS));
  const extent = (other: number) => {
    const seen = rows.map((row) => grid.at(row, other));
    return seen.every(Number.isInteger) ? { low: Math.min(...seen), high: Math.max(...seen) } : undefined;
  };
  const own = extent(col);
  const others = cols
    .filter((other) => other !== col)
    .sort((a, b) => Math.abs(a - col) - Math.abs(b - col))
    .slice(0, 100);
  const alike = others
    .map(extent)
    .filter(
      (seen) =>
        own &&
        seen &&
        Math.abs(seen.low - own.low) <= own.high / 8 &&
        Math.abs(seen.high - own.high) <= own.high / 4,
    );
  return alike.length <= 0.25 * others.length;
}

/** How far above chance a sample and its nearest neighbour in the other columns agree in this one, as a z-score. */
function neighbourEvidence(table: Table, col: number, cols: readonly number[]): number {
  const { grid } = table;
  const rows = new Random(0).choose(grid.rows, EVIDENCE_ROWS);
  const step = Math.ceil(cols.length / EVIDENCE_COLUMNS);
  const features = cols.filter((other, i) => other !== col && i % step === 0);
  const points = Array.from(rows, (row) => Float32Array.from(features, (other) => grid.at(row, other) || 0));
  features.forEach((_, j) => {
    const values = points.map((point) => point[j]);
    const span = Math.max(...values) - Math.min(...values) || 1;
    for (const point of points) point[j] /= span;
  });
  const labels = Array.from(rows, (row) => cellAt(table, row, col));
  let agreeing = 0;
  points.forEach((point, i) => {
    let [nearest, least] = [i, Infinity];
    points.forEach((other, k) => {
      let distance = 0;
      for (let j = 0; j < point.length && distance < least; j++) distance += (point[j] - other[j]) ** 2;
      if (k !== i && distance < least) [nearest, least] = [k, distance];
    });
    agreeing += Number(nearest !== i && labels[nearest] === labels[i]);
  });
  const n = rows.length;
  const chance =
    labels.reduce<number>((sum, label) => sum + labels.filter((other) => other === label).length - 1, 0) /
    (n * (n - 1));
  return (agreeing - n * chance) / Math.sqrt(n * chance * (1 - chance) + 1);
}
