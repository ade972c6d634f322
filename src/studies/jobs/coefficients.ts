import type { Dataset } from "../../data/dataset.ts";
import { spreadRows, withRows } from "../../data/subsample.ts";
import { blockShare } from "../../engine/coding/block-share.ts";
import { columnSums, largestInRows } from "../../linalg/elementwise.ts";
import { pickRows, range, zeros, type Matrix } from "../../linalg/matrix.ts";
import { transpose } from "../../linalg/transpose.ts";
import type { Work } from "../../linalg/work.ts";
import { isOurs } from "../../run/methods.ts";
import type { Run } from "../../run/run.ts";
import type { Coefficients } from "../job.ts";

/** The size of the paper's heatmap figure. */
export const EXCERPT = { samples: 300, classes: 5 };
/** A file sorted by class is searched this far at most, by skipping rows. */
const SEARCHED = 100_000;

/** Up to 60 samples of each of the first five classes; without labels, 300 from all over the file. */
export function excerptOf(whole: Dataset): Dataset {
  const { truth, samples } = whole;
  if (!truth) return withRows(whole, spreadRows(samples, EXCERPT.samples), "excerpt");
  const names = truth.names.slice(0, EXCERPT.classes);
  const searched = spreadRows(samples, SEARCHED);
  const classes = truth.of(searched);
  const room = names.map(() => Math.floor(EXCERPT.samples / names.length));
  const part = withRows(
    whole,
    searched.filter((_, i) => room[classes[i]]-- > 0),
    "excerpt",
  );
  return { ...part, truth: part.truth && { names, of: part.truth.of } };
}

/** The coefficients of the stream's last samples, grouped by true class, or else by the given final labels. */
export function* coefficientsOf(run: Run, labels: Int32Array): Work<Coefficients | undefined> {
  const { samples, truth } = run.dataset;
  const { method } = run.settings;
  const from = Math.max(0, samples - EXCERPT.samples);
  const rows = run.rowsAt(from, samples);
  if (!run.clusterer.encode) return undefined;
  const codes = yield* run.clusterer.encode(run.read(rows), from);
  const groups = truth?.of(rows) ?? rows.map((row) => labels[row]);
  const square = from === 0 && codes.cols === samples && !isOurs(method) && method !== "orsc";
  const sizes = { ...codes, data: codes.data.map(Math.abs) };
  const atomGroups = square ? groups : mainUsers(sizes, groups);
  const weights = columnSums(sizes);
  const heaviest = range(0, codes.cols).sort((a, b) => weights[b] - weights[a]);
  const byGroup = (items: Int32Array, of: Int32Array) => items.sort((a, b) => of[a] - of[b] || a - b);
  const sampleOrder = byGroup(range(0, rows.length), groups);
  const atomOrder = byGroup(heaviest.slice(0, EXCERPT.samples), atomGroups);
  return {
    matrix: pickRows(transpose(pickRows(codes, sampleOrder)), atomOrder),
    sampleGroups: sampleOrder.map((i) => groups[i]),
    atomGroups: atomOrder.map((j) => atomGroups[j]),
    square,
    share: blockShare(codes, groups, atomGroups),
  };
}

/** For each atom, the group that puts the most weight on it, or −1 if none uses it. */
function mainUsers({ rows, cols, data }: Matrix, groups: Int32Array): Int32Array {
  const use = zeros(cols, Math.max(0, ...groups) + 1);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++) use.data[j * use.cols + groups[i]] += data[i * cols + j];
  }
  return largestInRows(use).map((group, j) => (use.data[j * use.cols + group] > 0 ? group : -1));
}
