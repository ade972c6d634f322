import { InputError } from "../../engine/errors.ts";
import { unzipSync, type UnzipFileInfo } from "fflate";
import { isHidden } from "../file-names.ts";
import { checkLimit } from "../limits.ts";
import { quote } from "../wording.ts";
import { viewOf } from "./bytes.ts";
import { crc32 } from "./gunzip.ts";

const [END_SIGNATURE, END_BYTES] = [0x06054b50, 22];
const [ENTRY_SIGNATURE, ENTRY_BYTES] = [0x02014b50, 46];
const [STORED, DEFLATED] = [0, 8];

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
  const methods = new Set<number>();
  let size = 0;
  unzip((entry) => {
    checkLimit("files", names.push(entry.name));
    checkLimit("binaryBytes", (size += Math.max(entry.originalSize, entry.size)));
    methods.add(entry.compression);
    return false;
  });
  const entries = directory(bytes);
  if (entries.some(({ encrypted }) => encrypted))
    throw new InputError(
      "this zip archive has a password. Unpack it with the password, and open what is inside.",
    );
  if ([...methods].some((method) => method !== STORED && method !== DEFLATED))
    throw new InputError(
      "this zip archive is compressed in a rare way, such as Deflate64 or LZMA. Unpack it first.",
    );
  return {
    names: names.filter((name) => !name.endsWith("/") && !isHidden(name)),
    size,
    unpack() {
      const files = unzip((entry) => {
        part = quote(entry.name);
        return true;
      });
      entries.forEach(({ checksum }, i) => {
        if (files[names[i]] && crc32(files[names[i]]) === checksum) return;
        throw new InputError(
          `this zip archive is damaged: ${quote(names[i] ?? "")} does not match its checksum.`,
        );
      });
      return files;
    },
  };
}

/** fflate neither compares nor reports the checksums and flags in the central directory (APPNOTE 4.3.12 and 4.3.16). */
function directory(bytes: Uint8Array): { checksum: number; encrypted: boolean }[] {
  const view = viewOf(bytes);
  let end = bytes.length - END_BYTES;
  while (end > 0 && view.getUint32(end, true) !== END_SIGNATURE) end--;
  const entries = [];
  let at = view.getUint32(end + 16, true);
  while (at + ENTRY_BYTES <= end && view.getUint32(at, true) === ENTRY_SIGNATURE) {
    entries.push({ checksum: view.getInt32(at + 16, true), encrypted: (bytes[at + 8] & 1) === 1 });
    const [name, extra, comment] = [28, 30, 32].map((field) => view.getUint16(at + field, true));
    at += ENTRY_BYTES + name + extra + comment;
  }
  return entries;
}
