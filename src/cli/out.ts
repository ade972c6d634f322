import { constants, fstatSync } from "node:fs";
import { access, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { InputError } from "../engine/errors.ts";

/** Fails before the run, not after it. An input named "-" is standard input. */
export async function checkWritable(path: string, inputs: string[]): Promise<void> {
  if (path === "" || path === "-")
    throw new InputError("--out needs a file's name. For standard output, give /dev/stdout.");
  const [target, ...sources] = await Promise.all(
    [path, ...inputs].map((name) => (name === "-" ? fstatSync(0) : stat(name).catch(() => undefined))),
  );
  if (target?.isDirectory()) throw new InputError(`--out names the folder "${path}". Name a file.`);
  if (target?.isFile() && sources.some((source) => source?.ino === target.ino && source.dev === target.dev)) {
    throw new InputError(`--out would overwrite the data in "${path}". Name another file.`);
  }
  await access(target ? path : dirname(path), constants.W_OK).catch(() => {
    throw new InputError(`"${path}" cannot be written. Check that its folder exists and is yours.`);
  });
}

/** Words a failure to write the results. A reader that has closed its pipe has seen enough. */
export function failedWriting(path: string): (error: NodeJS.ErrnoException) => never {
  return ({ code, message }) => {
    if (code === "EPIPE") process.exit(0);
    const cause = code === "ENOSPC" ? "its disk is full" : message;
    throw new InputError(`"${path}" cannot be written: ${cause}. Give --out another place.`);
  };
}
