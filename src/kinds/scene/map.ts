import type { Layout } from "../../data/layout.ts";
import { LIMITS } from "../../data/limits.ts";
import { sizeOf } from "../../data/readers/variable.ts";
import type { Entry } from "../../data/understand/choice.ts";
import { arrayLabelRank } from "../../data/understand/names.ts";
import type { Size } from "../../engine/declaration.ts";

/** A ground-truth map. */
export interface ClassMap {
  entry: Entry;
  /** Each pixel's class, line by line; 0 where it has none. */
  classes: Int32Array;
  labelled: number;
}

/** The arrays that give each of a scene's pixels a class, the likeliest first. */
export function mapsFor(size: Size, entries: readonly Entry[], { label, labelsFile }: Layout): ClassMap[] {
  const named = label && label !== "none";
  const rank = ({ entry }: ClassMap) => (/gt|truth/i.test(entry.name) ? 2 : arrayLabelRank(entry.name));
  return entries
    .filter(({ file }) => labelsFile === undefined || file === labelsFile)
    .filter(({ name, title }) => !named || name === label || title === label)
    .flatMap((entry) => asMap(entry, size) ?? [])
    .sort((a, b) => rank(b) - rank(a) || b.labelled - a.labelled);
}

function asMap(entry: Entry, size: Size): ClassMap | undefined {
  const valueAt = sizeOf(entry.shape) === size.height * size.width && lookUp(entry, size);
  if (!valueAt) return undefined;
  const classes = new Int32Array(size.height * size.width);
  const seen = new Set<number>();
  let labelled = 0;
  for (let pixel = 0; pixel < classes.length; pixel++) {
    const value = valueAt(Math.floor(pixel / size.width), pixel % size.width) || 0;
    if (value !== (value | 0) || seen.add(value).size > Math.min(LIMITS.categories, classes.length / 3))
      return undefined;
    classes[pixel] = Math.max(0, value);
    labelled += Number(value > 0);
  }
  return labelled > 0 ? { entry, classes, labelled } : undefined;
}

/** A map may be stored as the scene is, transposed, or flattened in its language's order. */
function lookUp(
  entry: Entry,
  { height, width }: Size,
): ((line: number, column: number) => number) | undefined {
  if (entry.kind === "table") {
    const { grid, texts } = entry.table;
    return texts.size === 0 && grid.rows === height ? grid.at : undefined;
  }
  if (entry.kind !== "dense") return undefined;
  const { data, shape } = entry;
  const lengths = shape.filter((length) => length > 1);
  const [first, second] = entry.strides.filter((_, axis) => shape[axis] > 1);
  if (lengths.length === 1)
    return (line, column) => data[first * (entry.matlab ? column * height + line : line * width + column)];
  if (lengths.length !== 2) return undefined;
  if (lengths[0] === height) return (line, column) => data[line * first + column * second];
  return lengths[0] === width ? (line, column) => data[column * first + line * second] : undefined;
}
