import { sparseRows } from "../engine/features/input.ts";
import { mayHaveOffsets } from "../engine/features/offsets.ts";
import { blank, range } from "../linalg/matrix.ts";
import { release } from "../linalg/pool.ts";
import { SparseBuilder, toDense, type SparseMatrix } from "../linalg/sparse.ts";
import type { Work } from "../linalg/work.ts";
import type { Dataset, Scene } from "./dataset.ts";
import { spreadRows } from "./subsample.ts";

// What a run needs of a data set, as plain data. Another thread takes that in a fraction of the time that it would
// need to parse the files. Ids, times and the cells as written stay behind.

const PIECE_VALUES = 2 ** 18;
const SPARSE_PIECE_ROWS = 1024;

/** Consecutive rows as `read` gives them, and as `readExact` does where that differs. */
interface DensePiece {
  values: Uint8Array | Float32Array;
  exact?: Float64Array;
}

export interface Packed {
  about: Pick<
    Dataset,
    "name" | "id" | "samples" | "features" | "columns" | "featureNames" | "image" | "tracks"
  >;
  truth?: { names: readonly string[]; classes: Int32Array };
  scene?: Pick<Scene, "height" | "width"> & { pixels: Int32Array };
  /** Whether the data set has `readSparse`, which a run goes by. */
  sparse: boolean;
  pieceRows: number;
  pieces: DensePiece[] | SparseMatrix[];
}

export function* pack(dataset: Dataset): Work<Packed> {
  const { name, id, samples, features, columns, featureNames, image, tracks, truth, scene } = dataset;
  const sparse = dataset.readSparse !== undefined;
  // An offset is taken from the exact values, which only dense pieces hold.
  const dense = !sparse || mayHaveOffsets(dataset.read(spreadRows(samples, 20)));
  const pieceRows = dense ? Math.ceil(PIECE_VALUES / features) : SPARSE_PIECE_ROWS;
  const pieces = [];
  for (let from = 0; from < samples; from += pieceRows) {
    const rows = range(from, Math.min(from + pieceRows, samples));
    pieces.push(dense ? densePiece(dataset, rows) : sparsePiece(sparseRows(dataset, rows)));
    yield;
  }
  const all = range(0, samples);
  return {
    about: { name, id, samples, features, columns, featureNames, image, tracks },
    truth: truth && { names: truth.names, classes: truth.of(all) },
    scene: scene && { height: scene.height, width: scene.width, pixels: scene.of(all) },
    sparse,
    pieceRows,
    pieces: pieces as Packed["pieces"],
  };
}

function densePiece(dataset: Dataset, rows: Int32Array): DensePiece {
  const matrix = dataset.read(rows);
  const { data } = matrix;
  const exact = dataset.readExact?.(rows);
  let [bytes, same] = [true, true];
  for (let at = 0; bytes && at < data.length; at++) bytes = data[at] === (data[at] & 0xff);
  for (let at = 0; exact && same && at < data.length; at++) same = exact[at] === data[at];
  const values = bytes ? copied(Uint8Array, data) : copied(Float32Array, data);
  release(matrix);
  return { values, exact: exact && !same ? copied(Float64Array, exact) : undefined };
}

function sparsePiece({ rows, cols, starts, indices, values }: SparseMatrix): SparseMatrix {
  return {
    rows,
    cols,
    starts: copied(Int32Array, starts),
    indices: copied(Int32Array, indices),
    values: copied(Float32Array, values),
  };
}

/** In memory that threads share, where the host has such: Node does, and a plain page does not. */
function copied<T extends { set(values: ArrayLike<number>): void }>(
  type: { new (buffer: ArrayBufferLike): T; BYTES_PER_ELEMENT: number },
  values: ArrayLike<number>,
): T {
  const array = new type(
    new (globalThis.SharedArrayBuffer ?? ArrayBuffer)(values.length * type.BYTES_PER_ELEMENT),
  );
  array.set(values);
  return array;
}

/** The memory that can be moved to another thread in place of a copy. */
export function movableBuffers({ pieces }: Packed): ArrayBuffer[] {
  return pieces
    .flatMap((piece) => Object.values(piece) as unknown[])
    .flatMap((part) => (ArrayBuffer.isView(part) && part.buffer instanceof ArrayBuffer ? [part.buffer] : []));
}

/** A data set on which every run goes as it would on the one that was packed. */
export function unpack(packed: Packed): Dataset {
  const { about, truth, scene, pieces } = packed;
  return {
    ...about,
    fingerprint: "",
    notes: [],
    truth: truth && { names: truth.names, of: (rows) => rows.map((row) => truth.classes[row]) },
    scene: scene && {
      height: scene.height,
      width: scene.width,
      of: (rows) => rows.map((row) => scene.pixels[row]),
      spectra() {
        throw new Error("A packed scene holds only the smoothed spectra that are clustered.");
      },
    },
    ...("starts" in pieces[0]
      ? sparseReaders(packed, pieces as SparseMatrix[])
      : denseReaders(packed, pieces as DensePiece[])),
  };
}

type Readers = Pick<Dataset, "read" | "readExact" | "readSparse">;

function denseReaders({ about: { features }, pieceRows, sparse }: Packed, pieces: DensePiece[]): Readers {
  function gather(rows: Int32Array, out: Float32Array | Float64Array): void {
    rows.forEach((row, i) => {
      const { values, exact = values } = pieces[Math.floor(row / pieceRows)];
      const start = (row % pieceRows) * features;
      out.set((out instanceof Float64Array ? exact : values).subarray(start, start + features), i * features);
    });
  }
  function read(rows: Int32Array) {
    const out = blank(rows.length, features);
    gather(rows, out.data);
    return out;
  }
  return {
    read,
    readExact(rows) {
      const out = new Float64Array(rows.length * features);
      gather(rows, out);
      return out;
    },
    readSparse: sparse ? (rows) => sparseRows({ features, read }, rows) : undefined,
  };
}

function sparseReaders({ about: { features }, pieceRows }: Packed, pieces: SparseMatrix[]): Readers {
  function readSparse(rows: Int32Array): SparseMatrix {
    const out = new SparseBuilder();
    for (const row of rows) {
      const { starts, indices, values } = pieces[Math.floor(row / pieceRows)];
      const i = row % pieceRows;
      for (let at = starts[i]; at < starts[i + 1]; at++) out.add(indices[at], values[at]);
      out.endRow();
    }
    return out.finish(features);
  }
  return { read: (rows) => toDense(readSparse(rows)), readSparse };
}
