import { InputError } from "../../engine/errors.ts";
import { quote } from "../wording.ts";
import { ByteStream } from "./bytes.ts";
import { readArray } from "./npy.ts";
import { joinSparseParts } from "./sparse-parts.ts";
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
  return joinSparseParts(variables);
}
