import { InputError } from "../../engine/errors.ts";
import { fileSets } from "../../kinds/file-sets.ts";
import { unpackedMember } from "../../kinds/member.ts";
import { isNamedAsPicture } from "../file-names.ts";
import type { Layout } from "../layout.ts";
import { checkPacking } from "../limits.ts";
import { FORMAT_NAMES } from "../format-names.ts";
import { list, quote } from "../wording.ts";
import { isArff, readArff } from "./arff.ts";
import { ascii, ByteStream } from "./bytes.ts";
import { isCifar, readCifar } from "./cifar.ts";
import { readDelimited } from "./delimited.ts";
import { isIdx, readIdx } from "./idx.ts";
import { isJson, readJson } from "./json.ts";
import { isLibsvm, readLibsvm } from "./libsvm.ts";
import { isMat4, readMat4 } from "./mat4.ts";
import { readMat5 } from "./mat5.ts";
import { isMatrixMarket, readMatrixMarket } from "./matrix-market.ts";
import { readNpy } from "./npy.ts";
import { readNpz } from "./npz.ts";
import { isOctaveText, readOctave } from "./octave.ts";
import { FROM_PYTHON, refusal } from "./refused.ts";
import { findTenxFiles, readList, withLists, type TenxFiles } from "./tenx.ts";
import { sniffEncoding } from "./text.ts";
import type { Reader, Variable } from "./variable.ts";
import {
  isBinaryWordVectors,
  isWordVectors,
  readBinaryWordVectors,
  readWordVectors,
} from "./word-vectors.ts";
import { openArchive } from "./zip.ts";

const HEAD_BYTES = 2 ** 16;
/** A gzip inside a zip inside a gzip is as far as honest files go. */
const DEEPEST_WRAPPING = 3;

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
  if (start.startsWith("PAR1")) return (await import("./parquet.ts")).readParquet;
  if (start.startsWith("ARROW1") || /^\xff{4}.{3}\0/s.test(start))
    return (await import("./arrow.ts")).readArrow;
  const refused = refusal(start);
  if (refused) throw new InputError(refused);
  if (isMat4(head)) return readMat4;
  if (isIdx(head)) return readIdx;
  const encoding = sniffEncoding(head);
  // Label 9 is also a tab, with which a table may start.
  if (
    isCifar(head) &&
    head.some((byte) => byte > 0) &&
    !(encoding && head[0] === 9 && head.every((byte) => byte > 8))
  )
    return readCifar;
  const text = new TextDecoder(encoding).decode(head);
  if (isWordVectors(text)) return readWordVectors;
  if (isBinaryWordVectors(head)) return readBinaryWordVectors;
  if (!encoding) throw new InputError(`its first bytes match no format read here: ${FORMAT_NAMES}.`);
  if (/^\s*<(?:[!?]|html)/i.test(text))
    throw new InputError("it is a web page or XML, not a table. Save the data as CSV.");
  if (isJson(text)) return readJson;
  if (isMatrixMarket(text)) return readMatrixMarket;
  if (isOctaveText(text)) return readOctave;
  if (isArff(text)) return readArff;
  return isLibsvm(text) ? readLibsvm : readDelimited;
}

/** A Matrix Market file with the lists of barcodes and genes that lie beside it. */
export async function readTenx(files: TenxFiles, open: (file: number) => ByteStream): Promise<Variable[]> {
  const list = async (file?: number) =>
    file === undefined ? undefined : readList(await open(file).unzipped());
  const [matrix] = await readMatrixMarket(await open(files.matrix).unzipped(), {});
  return withLists(matrix, await list(files.barcodes), await list(files.genes));
}

async function readZip(bytes: Uint8Array, layout: Layout, wrapping: number): Promise<Variable[]> {
  const archive = openArchive(bytes);
  const { names } = archive;
  if (names.includes("xl/workbook.xml")) return (await import("./xlsx.ts")).readXlsx(archive, layout);
  // Among pictures, an array or a pickle is a stray file.
  const pictures = 2 * names.filter(isNamedAsPicture).length > names.length;
  if (!pictures && names.some((name) => name.endsWith(".npy"))) return readNpz(archive);
  if (!pictures && names.some((name) => name.endsWith(".pkl")))
    throw new InputError(`it holds a Python pickle, which is never opened. ${FROM_PYTHON}`);
  if (names.includes("content.xml"))
    throw new InputError("it is an OpenDocument file. Save it as .xlsx or CSV.");
  checkPacking(bytes.length, archive.size);
  const runs = findTenxFiles(names);
  if (runs.length > 0) {
    const members = archive.unpack();
    const variables = await Promise.all(
      runs.map((run) => readTenx(run, (i) => ByteStream.of(members[names[i]]))),
    );
    return variables.flat();
  }
  const unpacked = archive.unpack();
  const sets = fileSets(
    names.map((name) => unpackedMember(name, unpacked[name])),
    true,
  );
  if (sets.length > 0) return (await Promise.all(sets.map((set) => set.read()))).flat();
  if (names.length === 1) return readVariables(ByteStream.of(unpacked[names[0]]), layout, wrapping + 1);
  throw new InputError(
    `it is a zip archive of ${list(names.map(quote)) || "nothing"}. Unpack it, and open the file with the data.`,
  );
}
