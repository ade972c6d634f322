import { InputError } from "../../engine/errors.ts";
import type { Layout } from "../layout.ts";
import { LIMITS } from "../limits.ts";
import { sizeOf, type Variable } from "../readers/variable.ts";
import { distinctCells } from "../table/table.ts";
import { count, list, quote } from "../wording.ts";
import { fitLabels } from "./label-fit.ts";
import { areClasses, asLabels, columnLabels, type Labels } from "./labels.ts";
import { arrayLabelRank, namesFeatures, namesIdentifier, splitOf, withoutSplit } from "./names.ts";
import { usualAxis } from "./samples.ts";

/** A variable with the file it is from. `title` is what users see and type; it is unique among those opened. */
export type Entry = Variable & { readonly file: number; readonly title: string };

/** Some of the samples, such as a set's training half, with the array that labels them. */
export interface Part {
  readonly features: Entry;
  readonly axis: number;
  readonly labels?: {
    readonly entry: Entry;
    readonly values: Labels;
    readonly byId?: boolean;
    readonly notes?: readonly string[];
  };
}

const MOST_CHOICES = 100;
/** So few different values may as well be classes. */
const FEW_IDS = 6;

export function entriesOf(files: readonly { name: string; variables: readonly Variable[] }[]): Entry[] {
  const several = files.filter(({ variables }) => variables.length > 0).length > 1;
  return files.flatMap(({ name, variables }, file) => {
    if (variables.length === 0) return [];
    const twin = files.findIndex((other) => other.name === name) < file;
    const fileName = twin ? `${name} (${file + 1})` : name;
    return variables.map((variable) => {
      const title = several && variable.name ? `${fileName}: ${variable.name}` : variable.name || fileName;
      return { ...withIds(variable, variables), file, title };
    });
  });
}

/** A matrix takes its ids from a vector beside it whose values are all different: text, or numbers named as ids. */
function withIds(matrix: Variable, variables: readonly Variable[]): Variable {
  const isMatrix = matrix.shape.length === 2 && Math.min(...matrix.shape) > 1;
  if (
    matrix.kind === "table" ||
    !isMatrix ||
    matrix.axisNames ||
    matrix.holds ||
    variables.length > MOST_CHOICES
  )
    return matrix;
  const lists = variables.flatMap((other) => {
    const naming =
      other.kind === "text"
        ? arrayLabelRank(other.name) === 0
        : other.kind === "dense" && other.name !== "" && namesIdentifier(other.name);
    const list = naming && matrix.shape.includes(sizeOf(other.shape)) ? asLabels(other) : undefined;
    const values = Array.from({ length: list?.length ?? 0 }, (_, row) => String(list?.at(row)));
    return values.length > FEW_IDS && new Set(values).size === values.length ? [values] : [];
  });
  const rows = lists.find(({ length }) => length === matrix.shape[0]);
  const cols = lists.find((list) => list !== rows && list.length === matrix.shape[1]);
  return rows || cols ? { ...matrix, axisNames: [rows, cols] } : matrix;
}

function findEntry(entries: readonly Entry[], name: string): Entry | undefined {
  return entries.find((entry) => entry.title === name) ?? entries.find((entry) => entry.name === name);
}

/** The variables that could be features, the likeliest first. */
export function featureCandidates(entries: readonly Entry[], layout: Layout): Entry[] {
  const usable = entries.filter(
    ({ kind, shape, file, annotation }) =>
      kind !== "text" && !annotation && sizeOf(shape) > 0 && shape.length > 0 && file !== layout.labelsFile,
  );
  const rank = (entry: Entry) => {
    const matrix =
      entry.kind === "table" ? entry.shape[1] > 1 : entry.shape.filter((length) => length > 1).length > 1;
    // Self-representation papers call their data Y, so a name counts against a matrix only if it is one-hot.
    const labels = entry.kind === "dense" && asLabels(entry) !== undefined;
    return (
      8 * Number(matrix) +
      4 * Number(!labels) +
      2 * Number(!entry.secondary) +
      Number(namesFeatures(entry.name))
    );
  };
  const ranks = new Map(usable.map((entry) => [entry, rank(entry)]));
  return usable.sort(
    (a, b) => (ranks.get(b) ?? 0) - (ranks.get(a) ?? 0) || sizeOf(b.shape) - sizeOf(a.shape),
  );
}

/** Finds the features, their labels if these stand apart, and which way the samples run. */
export function chooseParts(entries: readonly Entry[], given: Layout, notes: string[]): Part[] {
  const layout = { ...given, ...columnOfFile(entries, given) };
  const candidates = featureCandidates(entries, layout);
  const main = chooseMain(entries, candidates, layout);
  const alone = pair(main, entries, layout, []);
  const { axis } = alone;
  const chosen = layout.variable
    ? [main]
    : entries.filter(
        (entry) => entry === main || (candidates.includes(entry) && continues(entry, main, axis)),
      );
  chosen.sort((a, b) => Number(splitOf(b.title) === "train") - Number(splitOf(a.title) === "train"));

  const parts: Part[] = [];
  const free = entries.filter((entry) => !chosen.includes(entry));
  for (const features of chosen) {
    const left = free.filter(
      (entry) => !parts.some((part) => part.labels?.entry === entry && !part.labels.byId),
    );
    parts.push(chosen.length === 1 ? alone : pair(features, left, layout, [axis]));
  }
  const used = new Set(parts.flatMap((part) => [part.features.file, part.labels?.entry.file]));
  const idle =
    layout.label === "none" && layout.labelsFile === undefined
      ? undefined
      : free.find(({ file }) => !used.has(file) && (!layout.variable || file === layout.labelsFile));
  const choices = idle && layout.labelsFile === undefined ? labelChoices(free, parts) : [];
  if (idle && !layout.label && choices.length > 0)
    notes.push(
      `Warning: no labels are used, as they could be any of ${list(choices.map(quote))}. Choose one (--label-column).`,
    );
  else if (idle && !(layout.label && layout.labelsFile === undefined)) throw misfit(idle, main, layout);

  if (parts.length > 1) notes.push(`Joined ${list(chosen.map(({ title }) => quote(title)))}, in that order.`);
  else if (entries.length > 1 && main.holds !== "samples")
    notes.push(`The features are ${quote(main.title)} (${main.shape.join(" × ")}).`);
  const others = candidates.filter(
    (entry) =>
      !chosen.includes(entry) &&
      entry.shape.filter((length) => length > 1).length > 1 &&
      !parts.some((part) => part.labels?.entry === entry),
  );
  if (others.length > 0 && !layout.variable)
    notes.push(`Not used: ${list(others.map(({ title }) => quote(title)))}.`);
  for (const entry of free) {
    if (entry.kind === "unreadable" && entry.reason !== "has no rows of data")
      notes.push(`Warning: ${quote(entry.title)} ${entry.reason}.`);
    else if (!parts[0].labels && !layout.label && !entry.annotation && arrayLabelRank(entry.name) === 2) {
      notes.push(
        `Warning: ${quote(entry.title)} (${entry.shape.join(" × ")}) is not used as labels: it does not give each sample a class.`,
      );
    }
  }
  const annotations = free.filter(({ annotation }) => annotation).map(({ title }) => quote(title));
  if (annotations.length > 0 && !parts[0].labels && !layout.label)
    notes.push(`Any of the annotations ${list(annotations)} can be the labels (--label-column).`);
  notes.push(...parts.flatMap((part) => part.labels?.notes ?? []));
  if (parts.every((part) => part.labels) || parts.every((part) => !part.labels)) return parts;
  notes.push("Warning: only some parts have labels, so none are used.");
  return parts.map((part) => ({ ...part, labels: undefined }));
}

/** "file: column" for each column of classes in another file's table that describes the samples in several ways. */
export function labelChoices(
  entries: readonly Entry[],
  [{ features, axis }, ...more]: readonly Part[],
): string[] {
  return entries.flatMap((entry) => {
    if (
      entry.kind !== "table" ||
      entry.file === features.file ||
      more.length > 0 ||
      Math.min(...entry.shape) < 3
    )
      return [];
    const names = entry.table.names?.slice(0, MOST_CHOICES) ?? [];
    const classes = names.filter((name, col) => name && areClasses(columnLabels(entry.table, col), ""));
    const fit = (label: string) =>
      fitLabels(entry, features, [axis, 1 - axis], { label, labelsFile: entry.file });
    const first = classes.length > 0 && fit(classes[0]);
    return typeof first === "object" && first.byId ? classes.map((name) => `${entry.title}: ${name}`) : [];
  });
}

function columnOfFile(entries: readonly Entry[], { label = "" }: Layout): Layout {
  const file = entries.find(({ kind, title }) => kind === "table" && label.startsWith(`${title}: `));
  return file ? { labelsFile: file.file, label: label.slice(file.title.length + 2) } : {};
}

function chooseMain(entries: readonly Entry[], candidates: readonly Entry[], { variable }: Layout): Entry {
  const main = variable ? findEntry(candidates, variable) : candidates[0];
  const unreadable = (variable ? [findEntry(entries, variable)] : entries).find(
    (entry) => entry?.kind === "unreadable",
  );
  const vector = main?.kind === "dense" && Math.max(...main.shape) === sizeOf(main.shape);
  if (unreadable?.kind === "unreadable" && (!main || vector))
    throw new InputError(`${quote(unreadable.title)} ${unreadable.reason}.`);
  if (main) return main;
  if (!variable || candidates.length === 0) throw new InputError("it holds no array of numbers.");
  throw new InputError(
    `there is no array or sheet ${quote(variable)}; it has ${list(candidates.map(({ title }) => quote(title)))}.`,
  );
}

/** Whether `entry` holds more samples of the same kind: X_test after X_train, or another batch file. */
function continues(entry: Entry, main: Entry, axis: number): boolean {
  const alike =
    entry.kind === main.kind &&
    entry.shape.length === main.shape.length &&
    entry.shape.every((length, i) => i === axis || length === main.shape[i]);
  if (
    entry.kind === "table" &&
    main.kind === "table" &&
    String(entry.table.names) !== String(main.table.names)
  )
    return false;
  if (String(entry.axisNames?.[1 - axis]) !== String(main.axisNames?.[1 - axis])) return false;
  return alike && withoutSplit(entry.name) === withoutSplit(main.name);
}

/** The labels' ids or their number decide the axis, unless that is given. */
function pair(features: Entry, entries: readonly Entry[], layout: Layout, given: readonly number[]): Part {
  const last = features.shape.length - 1;
  const usual = last === 1 && features.shape[0] === 1 && features.kind === "dense" ? 1 : usualAxis(features);
  const fixed = layout.orientation ? [layout.orientation === "rows" ? 0 : last] : given;
  const axes = fixed.length > 0 ? fixed : [usual, last - usual];
  const named = layout.label && layout.label !== "none" ? findEntry(entries, layout.label) : undefined;
  const fits = (named ? [named] : entries).flatMap((entry) => {
    if (entry === features || (layout.labelsFile !== undefined && entry.file !== layout.labelsFile))
      return [];
    const apart = entry.file !== features.file;
    // A workbook's other sheets are tables in their own right, unless they are named for labels.
    if (entry.kind === "table" && !apart && !named && arrayLabelRank(entry.name) === 0) return [];
    const fit = fitLabels(entry, features, axes, named ? {} : layout);
    if (typeof fit !== "object") return [];
    const { axis, ...labels } = fit;
    if (!named && !apart && !areClasses(labels.values, entry.name)) return [];
    if (
      !named &&
      entry.kind === "table" &&
      entry.annotation &&
      !distinctCells(entry.table, 0, LIMITS.categories)?.slice(1).length
    )
      return [];
    const rank = /^cell_?types?$/i.test(entry.name) ? 3 : arrayLabelRank(entry.name);
    const score =
      8 * Number(splitOf(entry.title) === splitOf(features.title)) + 2 * rank + 3 * Number(!apart);
    return [{ score, part: { features, axis, labels: { entry, ...labels } } }];
  });
  const best = fits.sort((a, b) => b.score - a.score)[0]?.part;
  if (named && !best) throw misfit(named, features, layout);
  // Labels that the user turned down still show which way the samples run.
  const wanted = !layout.label || named || layout.labelsFile !== undefined;
  return best ? { ...best, labels: wanted ? best.labels : undefined } : { features, axis: axes[0] };
}

function misfit(entry: Entry, features: Entry, layout: Layout): InputError {
  if (entry.kind === "unreadable") return new InputError(`${quote(entry.title)} ${entry.reason}.`);
  const cause = fitLabels(
    entry,
    features,
    [0, features.shape.length - 1],
    entry.kind === "table" && entry.name !== layout.label ? layout : {},
  );
  if (typeof cause === "string") return new InputError(`${quote(entry.title)} ${cause}.`);
  const labels = asLabels(entry);
  const has = labels ? `has ${count(labels.length, "label")}` : `is ${entry.shape.join(" × ")}`;
  return new InputError(
    `${quote(entry.title)} ${has}, which does not fit ${quote(features.title)} (${features.shape.join(" × ")}). Give one label a sample, or more samples with the same columns.`,
  );
}
