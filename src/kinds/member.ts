import { ascii, blobChunks, ByteStream } from "../data/readers/bytes.ts";

/** Enough of a file's start to tell a picture or a header. */
const START_BYTES = 32;

/** A file of a folder or an archive, by its path, with its first bytes. */
export interface Member {
  readonly name: string;
  readonly size: number;
  readonly start: string;
  bytes(): Promise<Uint8Array>;
}

export function unpackedMember(name: string, bytes: Uint8Array): Member {
  return { name, size: bytes.length, start: ascii(bytes.subarray(0, START_BYTES)), bytes: async () => bytes };
}

/** A file that cannot be read has no start, and says why when it is read. */
export async function fileMember(file: File, onBytes: (bytes: number) => void): Promise<Member> {
  const start = await file
    .slice(0, START_BYTES)
    .arrayBuffer()
    .catch(() => new ArrayBuffer(0));
  const { name, size } = file;
  return {
    name,
    size,
    start: ascii(new Uint8Array(start)),
    bytes: () => new ByteStream(blobChunks(file, onBytes), size).rest(),
  };
}
