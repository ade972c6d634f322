import { InputError } from "../../engine/errors.ts";
import { unzipSync, type UnzipFileInfo } from "fflate";
import { checkLimit } from "../limits.ts";
import { quote } from "../wording.ts";

export interface Archive {
  /** Without folders and hidden files. */
  readonly names: readonly string[];
  /** Bytes after decompression, as the archive declares them. No more than that is ever taken. */
  readonly size: number;
  unpack(): Record<string, Uint8Array>;
}

export function openArchive(bytes: Uint8Array): Archive {
  let part = "its list of contents";
  const unzip = (filter: (entry: UnzipFileInfo) => boolean) => {
    try {
      return unzipSync(bytes, { filter });
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError(`this zip archive is cut off or damaged: ${part} cannot be read.`);
    }
  };
  const names: string[] = [];
  let size = 0;
  unzip((entry) => {
    checkLimit("variables", names.push(entry.name));
    checkLimit("binaryBytes", (size += Math.max(entry.originalSize, entry.size)));
    return false;
  });
  return {
    names: names.filter((name) => !/\/$|^__MACOSX|(^|\/)\./.test(name)),
    size,
    unpack: () =>
      unzip((entry) => {
        part = quote(entry.name);
        return true;
      }),
  };
}
