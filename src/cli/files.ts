import { openAsBlob } from "node:fs";
import { readdir, readFile, realpath, stat } from "node:fs/promises";
import { basename, dirname, extname, join, resolve } from "node:path";
import { isHidden, isNamedAsPicture } from "../data/file-names.ts";
import { checkLimit } from "../data/limits.ts";
import { InputError } from "../engine/errors.ts";

/** What ENVI's users call the file beside a header. */
const ENVI_ENDINGS = ["", ".img", ".dat", ".raw", ".bsq", ".bil", ".bip", ".bin", ".envi"];

const statOf = (path: string) => stat(path).catch(() => undefined);

async function fileAt(path: string, name: string): Promise<File> {
  const found = await statOf(path);
  if (!found) throw new InputError(`There is no file "${path}". Check the path.`);
  if (found.isDirectory()) throw new InputError(`"${path}" is a folder. Name a file in it.`);
  // A pipe has no length and can be read only once.
  return new File([found.isFile() ? await openAsBlob(path) : await readFile(path)], name);
}

export async function isFile(path: string): Promise<boolean> {
  return (await statOf(path))?.isFile() ?? false;
}

export async function isFolder(path: string): Promise<boolean> {
  return (await statOf(path))?.isDirectory() ?? false;
}

/** The paths of a folder's files from that folder, in order. Links are followed, each to a folder only once. */
export async function pathsIn(folder: string): Promise<string[]> {
  const paths: string[] = [];
  const visited = new Set<string>();
  async function walk(inside: string): Promise<void> {
    const place = await realpath(join(folder, inside));
    if (visited.has(place)) return;
    visited.add(place);
    const names = await readdir(place).catch(() => {
      throw new InputError(`The folder "${join(folder, inside)}" cannot be read. Check that it is yours.`);
    });
    for (const name of names.sort().filter((entry) => !isHidden(entry))) {
      const found = await statOf(join(place, name));
      if (found?.isDirectory()) await walk(`${inside}${name}/`);
      else if (found?.isFile()) checkLimit("files", paths.push(inside + name), `"${folder}"`);
    }
  }
  await walk("");
  if (paths.length === 0) throw new InputError(`The folder "${folder}" has no files.`);
  return paths;
}

/** The files that paths name, with folders opened. The labels' file comes after them, and ENVI's other halves last. */
export async function filesAt(
  paths: readonly string[],
  labels?: string,
): Promise<{ files: File[]; labelsFile?: number }> {
  const files: File[] = [];
  for (const path of paths) {
    const whole = resolve(path);
    if (await isFolder(path)) {
      for (const inside of await pathsIn(path))
        files.push(await fileAt(join(path, inside), `${basename(whole)}/${inside}`));
    } else {
      // The shell spreads faces/*/*.png into files, whose folders are still their classes.
      const folder = paths.length > 1 && isNamedAsPicture(path) ? `${basename(dirname(whole))}/` : "";
      files.push(await fileAt(path, folder + basename(path)));
    }
  }
  const labelsFile =
    labels === undefined ? undefined : files.push(await fileAt(labels, basename(labels))) - 1;
  const named = [...paths, ...(labels === undefined ? [] : [labels])];
  for (const path of files.length > 4 ? [] : named) {
    const other = await enviHalfOf(path);
    if (other && !named.some((given) => resolve(given) === resolve(other)))
      files.push(await fileAt(other, basename(other)));
  }
  return { files, labelsFile };
}

/** The numbers beside an ENVI header, or the header beside them. */
async function enviHalfOf(path: string): Promise<string | undefined> {
  const ending = extname(path).toLowerCase();
  const stem = path.slice(0, path.length - ending.length);
  const besides =
    ending === ".hdr"
      ? ENVI_ENDINGS.map((other) => stem + other)
      : [`${path}.hdr`, ...(ENVI_ENDINGS.includes(ending) ? [`${stem}.hdr`] : [])];
  for (const beside of besides) if (await isFile(beside)) return beside;
  return undefined;
}
