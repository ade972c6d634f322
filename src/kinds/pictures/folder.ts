import { checkLimit } from "../../data/limits.ts";
import { dense, text, type Variable } from "../../data/readers/variable.ts";
import { splitOf, withoutSplit } from "../../data/understand/names.ts";
import { count, list, oneLine } from "../../data/wording.ts";
import type { Size } from "../../engine/declaration.ts";
import { InputError } from "../../engine/errors.ts";
import { resize } from "../../engine/features/pictures.ts";
import { quantile } from "../../linalg/elementwise.ts";
import type { Member } from "../member.ts";
import type { Grey } from "./formats/grey.ts";
import { pictureFormat } from "./signatures.ts";

/** Larger pictures are shrunk: more pixels cost time and memory, and tell the clusters nothing new. */
const MOST_PIXELS = 128 * 128;
const LISTED = 20;

interface Kept extends Size {
  path: string[];
  /** Already shrunk, where the picture is large. */
  grey: Omit<Grey, "pixels"> & { pixels: Float32Array | Uint8ClampedArray };
}

/** Reads a set of picture files as one stack, with their paths as ids and their folders as classes. */
export async function readPictures(members: readonly Member[]): Promise<Variable[]> {
  const collator = new Intl.Collator("en", { numeric: true });
  const sorted = members.toSorted((a, b) => collator.compare(a.name, b.name) || (a.name < b.name ? -1 : 1));
  const pictures: Kept[] = [];
  const skipped: string[] = [];
  let values = 0;
  for (const member of sorted) {
    const picture = await decode(member);
    if (typeof picture === "string") {
      skipped.push(`${oneLine(member.name)} (${picture})`);
      continue;
    }
    const grey = resized(picture, shrunk(picture));
    checkLimit("values", (values += grey.pixels.length));
    const pixels = grey.deep ? grey.pixels : new Uint8ClampedArray(grey.pixels);
    pictures.push({
      height: picture.height,
      width: picture.width,
      path: member.name.split("/"),
      grey: { ...grey, pixels },
    });
  }
  if (pictures.length < 2)
    throw new InputError(`fewer than two pictures can be read. Skipped: ${list(skipped, LISTED)}.`);

  const notes = skipped.length
    ? [`Warning: skipped ${count(skipped.length, "file")}: ${list(skipped, LISTED)}.`]
    : [];
  const several = pictures.filter(({ grey }) => grey.more).length;
  if (several)
    notes.push(
      `Warning: ${count(several, "file holds", "files hold")} several pictures, of which only the first is read.`,
    );
  const size = commonSize(pictures, notes);
  const area = size.height * size.width;
  checkLimit("values", pictures.length * area);
  const deep = pictures.some(({ grey }) => grey.deep);
  const data = new (deep ? Float32Array : Uint8ClampedArray)(pictures.length * area);
  pictures.forEach(({ grey }, i) =>
    data.set(resized({ ...grey, pixels: Float32Array.from(grey.pixels) }, size).pixels, i * area),
  );

  const paths = withoutCommonFolders(pictures.map(({ path }) => path));
  const stack = dense(
    "pictures",
    [pictures.length, size.height, size.width],
    data instanceof Float32Array ? data : new Uint8Array(data.buffer),
    "C",
  );
  const classes = classesOf(paths);
  return [
    {
      ...stack,
      holds: "samples",
      samplesAxis: 0,
      notes,
      leftOut: skipped.length ? [count(skipped.length, "file")] : [],
      axisNames: [paths.map((path) => path.join("/"))],
    },
    ...(classes ? [text("class folders", classes)] : []),
  ];
}

/** A picture, or why there is none. */
async function decode({ start, size, bytes }: Member): Promise<Grey | string> {
  const decoder = await pictureFormat(start)?.();
  if (!decoder) return size === 0 ? "it is empty" : "no PNG, JPEG, PGM, PPM, BMP or TIFF";
  const content = await bytes();
  try {
    return decoder(content);
  } catch (error) {
    return error instanceof InputError ? error.message.split(". ")[0] : "it is cut off or damaged";
  }
}

/** By a whole factor, so that each new pixel is the mean of whole old ones. */
function shrunk({ height, width }: Size): Size {
  const factor = Math.ceil(Math.sqrt((height * width) / MOST_PIXELS));
  const side = (length: number) => Math.min(MOST_PIXELS, Math.max(1, Math.floor(length / factor)));
  return { height: side(height), width: side(width) };
}

function resized(picture: Grey, size: Size): Grey {
  const { height, width, pixels } = picture;
  if (height === size.height && width === size.width) return picture;
  return {
    ...picture,
    ...size,
    pixels: resize({ rows: 1, cols: pixels.length, data: pixels }, picture, size).data,
  };
}

/** The median height and width, which are those of most pictures where most agree. */
function commonSize(pictures: readonly Kept[], notes: string[]): Size {
  const median = (side: keyof Size) =>
    Math.round(
      quantile(
        Float64Array.from(pictures, (picture) => picture[side]),
        0.5,
      ),
    );
  const size = shrunk({ height: median("height"), width: median("width") });
  const changed = pictures.filter(
    ({ height, width }) => height !== size.height || width !== size.width,
  ).length;
  const sizes = changed ? `, ${changed} of them scaled to ${size.height} × ${size.width}` : "";
  notes.push(`${count(pictures.length, "picture")} are read as grey${sizes}.`);
  return size;
}

function withoutCommonFolders(paths: string[][]): string[][] {
  let depth = 0;
  while (paths.every((path) => path.length > depth + 1 && path[depth] === paths[0][depth])) depth++;
  return paths.map((path) => path.slice(depth));
}

/** The first folder that tells pictures apart, passing over those named train, test or val. */
function classesOf(paths: string[][]): string[] | undefined {
  const isSplit = (name: string) => splitOf(name) !== undefined && withoutSplit(name) === "";
  const named = withoutCommonFolders(paths.map((path) => path.filter((name) => !isSplit(name))));
  const classes = named.map((path) => (path.length > 1 ? path[0] : ""));
  return new Set(classes).size > 1 ? classes : undefined;
}
