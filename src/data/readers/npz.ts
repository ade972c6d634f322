import { InputError } from "../../engine/errors.ts";
import { checkLimit } from "../limits.ts";
import { isSound } from "../table/sparse.ts";
import { quote } from "../wording.ts";
import { ByteStream } from "./bytes.ts";
import { readArray } from "./npy.ts";
import type { Variable } from "./variable.ts";
import type { Archive } from "./zip.ts";

export async function readNpz(archive: Archive): Promise<Variable[]> {
  const variables: Variable[] = [];
  const files = archive.unpack();
  for (const entry of archive.names.filter((name) => name.endsWith(".npy"))) {
    const variable = await readArray(ByteStream.of(files[entry]), entry.slice(0, -4)).catch(
      (error: unknown) => {
        throw error instanceof InputError ? new InputError(`${quote(entry)}: ${error.message}`) : error;
      },
    );
    variables.push(variable);
  }
  const sparse = asSparse(variables);
  return sparse ? [sparse] : variables;
}

/** What scipy.sparse.save_npz writes. */
function asSparse(variables: readonly Variable[]): Variable | undefined {
  const named = (name: string) => variables.find((variable) => variable.name === name);
  const [format, shape, values, indices, starts] = ["format", "shape", "data", "indices", "indptr"].map(
    named,
  );
  if (format?.kind !== "text" || shape?.kind !== "dense" || values?.kind !== "dense") return undefined;
  if (indices?.kind !== "dense" || starts?.kind !== "dense" || !/^cs[rc]$/.test(format.values[0])) {
    throw new InputError("its sparse matrix is neither CSR nor CSC. Save it after .tocsr().");
  }
  const transposed = format.values[0] === "csc";
  const [rows, cols] = transposed ? shape.data.toReversed() : shape.data;
  checkLimit("samples", Math.max(rows, cols));
  const matrix = { rows, cols, starts: starts.data, indices: indices.data, values: values.data };
  if (!isSound(matrix)) throw new InputError("the indices of its sparse matrix are damaged.");
  return { kind: "sparse", name: "", shape: [...shape.data], matrix, transposed };
}
