import * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../engine/errors.ts";

// Every file that is written whole is checked before the work with `checkWritable`, and written with `writeWhole`.

type Piece = string | Uint8Array;

/** Fails before the work, not after it. An input named "-" is standard input. `flag` is named in the errors. */
export function checkWritable(path: string, inputs: string[], flag = "--out"): void {
  if (path === "" || path === "-")
    throw new InputError(`${flag} needs a file's name. For standard output, give /dev/stdout.`);
  const target = describe(path);
  if (target?.isDirectory() || /[/\\]$/.test(path))
    throw new InputError(`${flag} names the folder "${path}". Name a file.`);
  const sources = inputs.map((name) => (name === "-" ? fs.fstatSync(0) : describe(name)));
  if (target?.isFile() && sources.some((source) => source?.ino === target.ino && source.dev === target.dev))
    throw new InputError(`${flag} would overwrite the data in "${path}". Name another file.`);
  try {
    if (fs.statSync(path, { throwIfNoEntry: false })) return fs.accessSync(path, fs.constants.W_OK);
    // Only making a file shows that one can be made there.
    const trial = beside(followLinks(path));
    fs.writeFileSync(trial, "");
    fs.rmSync(trial);
  } catch (error) {
    failedWriting(path, flag)(error as NodeJS.ErrnoException);
  }
}

/**
 * Writes beside the file and renames, so that whatever happens the file is either the old one or the whole new one.
 * It does not return to the event loop, so no handler of a signal or a closed pipe can cut it short.
 */
export function writeWhole(path: string, content: Piece | Iterable<Piece>, flag = "--out"): void {
  const pieces = typeof content === "string" || content instanceof Uint8Array ? [content] : content;
  try {
    const [existing, target] = [describe(path), followLinks(path)];
    if (existing && !canBeReplaced(path, existing, target)) return writePieces(path, pieces);
    const partial = beside(target);
    try {
      writePieces(partial, pieces, existing?.mode);
      fs.renameSync(partial, target);
    } finally {
      fs.rmSync(partial, { force: true });
    }
  } catch (error) {
    if (!(error instanceof Error && "syscall" in error)) throw error;
    failedWriting(path, flag)(error as NodeJS.ErrnoException);
  }
}

const CAUSES: Record<string, string> = {
  ENOSPC: "its disk is full",
  ENOENT: "its folder does not exist",
  ENOTDIR: "a part of its path is not a folder",
  ENAMETOOLONG: "its name is too long",
  EACCES: "you have no permission",
  EROFS: "its disk is read-only",
};

/** Words a failure to write. A reader that has closed its pipe has seen enough. */
export function failedWriting(path: string, flag = "--out"): (error: NodeJS.ErrnoException) => never {
  return ({ code = "", message }) => {
    if (code === "EPIPE") process.exit(0);
    throw new InputError(
      `"${path}" cannot be written: ${CAUSES[code] ?? message}. Give ${flag} another place.`,
    );
  };
}

function writePieces(path: string, pieces: Iterable<Piece>, mode?: number): void {
  const file = fs.openSync(path, "w");
  try {
    if (mode !== undefined) fs.fchmodSync(file, mode);
    for (const piece of pieces) fs.writeFileSync(file, piece);
    if (fs.fstatSync(file).isFile()) fs.fsyncSync(file);
  } finally {
    fs.closeSync(file);
  }
}

/** Pipes, devices, open descriptors and files in a folder that is not ours can only be written in place. */
function canBeReplaced(path: string, existing: fs.Stats, target: string): boolean {
  if (!existing.isFile() || /^\/(dev\/(std|fd\/)|proc\/)/.test(resolve(path))) return false;
  try {
    fs.accessSync(dirname(target), fs.constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** Where a symbolic link leads, even if nothing is there yet. Renaming onto the link would replace the link. */
function followLinks(path: string): string {
  for (let hops = 0; hops < 40 && fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink(); hops++)
    path = resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path));
  return path;
}

function beside(path: string): string {
  return join(dirname(path), `.oensc-${process.pid}.partial`);
}

function describe(path: string): fs.Stats | undefined {
  try {
    return fs.statSync(path);
  } catch {
    return undefined;
  }
}

/** Makes a folder for results, before the work. */
export function makeFolder(path: string, flag = "--out"): void {
  try {
    fs.mkdirSync(path, { recursive: true });
    fs.accessSync(path, fs.constants.W_OK);
  } catch {
    throw new InputError(`${flag} names "${path}", which cannot be a folder to write to. Name another.`);
  }
}
