import { InputError } from "../../engine/errors.ts";
import { unzipSync, ZipPassThrough, type UnzipFileInfo } from "fflate";
import { checkLimit } from "../limits.ts";
import { quote } from "../wording.ts";
import { viewOf } from "./bytes.ts";

const [END_SIGNATURE, END_BYTES] = [0x06054b50, 22];
const [ENTRY_SIGNATURE, ENTRY_BYTES] = [0x02014b50, 46];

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
    unpack() {
      const files = unzip((entry) => {
        part = quote(entry.name);
        return true;
      });
      statedChecksums(bytes).forEach((stated, i) => {
        if (files[names[i]] && crc32(files[names[i]]) === stated) return;
        throw new InputError(
          `this zip archive is damaged: ${quote(names[i] ?? "")} does not match its checksum.`,
        );
      });
      return files;
    },
  };
}

/** fflate neither compares nor reports the checksums in the central directory (APPNOTE 4.3.12 and 4.3.16). */
function statedChecksums(bytes: Uint8Array): number[] {
  const view = viewOf(bytes);
  let end = bytes.length - END_BYTES;
  while (end > 0 && view.getUint32(end, true) !== END_SIGNATURE) end--;
  const checksums: number[] = [];
  let at = view.getUint32(end + 16, true);
  while (at + ENTRY_BYTES <= end && view.getUint32(at, true) === ENTRY_SIGNATURE) {
    checksums.push(view.getInt32(at + 16, true));
    const [name, extra, comment] = [28, 30, 32].map((field) => view.getUint16(at + field, true));
    at += ENTRY_BYTES + name + extra + comment;
  }
  return checksums;
}

function crc32(data: Uint8Array): number {
  const entry = new ZipPassThrough("");
  entry.ondata = () => undefined;
  entry.push(data, true);
  return entry.crc | 0;
}
