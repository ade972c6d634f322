import { InputError } from "../../engine/errors.ts";
import type { Layout } from "../layout.ts";
import { list, quote } from "../wording.ts";
import { ascii, ByteStream } from "./bytes.ts";
import { isCifar, readCifar } from "./cifar.ts";
import { readDelimited } from "./delimited.ts";
import { isIdx, readIdx } from "./idx.ts";
import { isLibsvm, readLibsvm } from "./libsvm.ts";
import { readMat5 } from "./mat5.ts";
import { readNpy } from "./npy.ts";
import { readNpz } from "./npz.ts";
import { sniffEncoding } from "./text.ts";
import type { Reader, Variable } from "./variable.ts";
import { openArchive } from "./zip.ts";

const HEAD_BYTES = 2 ** 16;
/** A gzip inside a zip inside a gzip is as far as honest files go. */
const DEEPEST_WRAPPING = 3;

const FROM_PYTHON = 'Load it in Python and save it with numpy.savez("data.npz", X=features, y=labels).';
const FROM_R = 'Load it in R and save it with write.csv(table, "data.csv").';

/** Formats that people bring and that are not read, by their first bytes, with the way out. */
const REFUSED: readonly [signatures: string[], message: string][] = [
  [
    ["\x80\x02", "\x80\x03", "\x80\x04", "\x80\x05", "(dp0\n", "(dp1\n", "(lp0\n", "cnumpy"],
    `it is a Python pickle, which can run code and is never opened. ${FROM_PYTHON}`,
  ],
  [["RDX2", "RDX3", "RDA2", "RDA3", "X\n\0\0"], `it is R data (.RData or .rds). ${FROM_R}`],
  [["\xd0\xcf\x11\xe0"], "it is an old (.xls) or password-protected workbook. Save it as .xlsx or CSV."],
  [["PAR1", "ARROW1"], 'it is Parquet or Arrow. Save it with pandas\' to_csv("data.csv").'],
  [
    ["BZh9", "\xfd7zXZ", "7z\xbc\xaf", "Rar!", "\x28\xb5\x2f\xfd", "\x1f\x9d"],
    `only gzip and zip are unpacked here. Unpack it first; if it is R data: ${FROM_R}`,
  ],
  [["\x89PNG", "\xff\xd8\xff", "GIF8", "%PDF"], "it is a picture or a document, not a table of samples."],
  [["\xff\xfe\0\0", "\0\0\xfe\xff"], "it is UTF-32 text. Save it as UTF-8."],
];

/** Reads any supported format, known by its content and never by its name. */
export async function readVariables(bytes: ByteStream, layout: Layout, wrapping = 0): Promise<Variable[]> {
  const head = await bytes.peek(HEAD_BYTES);
  if (head.length === 0) throw new InputError("it is empty.");
  const start = ascii(head.subarray(0, 520));
  if (wrapping > DEEPEST_WRAPPING) throw new InputError("it is compressed many times over. Unpack it first.");
  if (start.startsWith("\x1f\x8b")) return readVariables(bytes.inflated("gzip"), layout, wrapping + 1);
  if (start.startsWith("PK\x03\x04")) return readZip(await bytes.rest(), layout, wrapping);
  return (await readerFor(head, start))(bytes, layout);
}

async function readerFor(head: Uint8Array, start: string): Promise<Reader> {
  if (start.startsWith("\x93NUMPY")) return readNpy;
  if (start.startsWith("\x89HDF") || start.startsWith("\x89HDF", 512) || start.startsWith("MATLAB 7.3 MAT")) {
    return (await import("./hdf5.ts")).readHdf5;
  }
  if (start.startsWith("MATLAB 5.0 MAT") || ["\0\x01IM", "\x01\0MI"].includes(start.slice(124, 128)))
    return readMat5;
  const refused = REFUSED.find(([signatures]) => signatures.some((signature) => start.startsWith(signature)));
  if (refused) throw new InputError(refused[1]);
  if (start.startsWith("ustar", 257))
    throw new InputError("it is a tar archive. Unpack it, and open the files inside.");
  if (isIdx(head)) return readIdx;
  const encoding = sniffEncoding(head);
  // Label 9 is also a tab, with which a table may start.
  if (
    isCifar(head) &&
    head.some((byte) => byte > 0) &&
    !(encoding && head[0] === 9 && head.every((byte) => byte > 8))
  )
    return readCifar;
  if (!encoding) {
    throw new InputError(
      "its first bytes match no format read here: delimited text, MAT 5 to 7.3, .npy, .npz, IDX, LIBSVM, CIFAR-10 or .xlsx.",
    );
  }
  const text = new TextDecoder(encoding).decode(head);
  if (/^\s*(?:<[!?]|<html|\{\s*"|\[\s*[[{])/i.test(text))
    throw new InputError("it is a web page, XML or JSON, not a table. Save the data as CSV.");
  if (text.startsWith("version https://git-lfs"))
    throw new InputError("it is a Git LFS pointer. Fetch the file itself with git lfs pull.");
  return isLibsvm(text) ? readLibsvm : readDelimited;
}

async function readZip(bytes: Uint8Array, layout: Layout, wrapping: number): Promise<Variable[]> {
  const archive = openArchive(bytes);
  const { names } = archive;
  if (names.includes("xl/workbook.xml")) return (await import("./xlsx.ts")).readXlsx(archive, layout);
  if (names.some((name) => name.endsWith(".npy"))) return readNpz(archive);
  if (names.some((name) => name.endsWith(".pkl")))
    throw new InputError(`it holds a Python pickle, which is never opened. ${FROM_PYTHON}`);
  if (names.includes("content.xml"))
    throw new InputError("it is an OpenDocument file. Save it as .xlsx or CSV.");
  if (names.length === 1)
    return readVariables(ByteStream.of(archive.unpack()[names[0]]), layout, wrapping + 1);
  throw new InputError(
    `it is a zip archive of ${list(names.map(quote)) || "nothing"}. Unpack it, and open the file with the data.`,
  );
}
