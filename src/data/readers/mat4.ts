import { InputError } from "../../engine/errors.ts";
import { checkLimit } from "../limits.ts";
import { ascii, viewOf } from "./bytes.ts";
import { charArray, sparseTriplets } from "./matlab.ts";
import { bytesOf, toNumbers, type NumberType } from "./numbers.ts";
import { dense, unreadable, type Reader, type Variable } from "./variable.ts";

// From MathWorks' "MAT-File Format", on Level 4: a header's first number has a digit each for the byte order, nothing,
// the precision and the kind of matrix.
const PRECISIONS: readonly NumberType[] = ["f8", "f4", "i4", "i2", "u2", "u1"];
const [TEXT, SPARSE] = [1, 2];
const HEADER_BYTES = 20;

function headerIn(bytes: Uint8Array) {
  if (bytes.length < HEADER_BYTES) return undefined;
  const little = viewOf(bytes).getUint32(0, true) < 1000;
  const [code, rows, cols, complex, nameBytes] = [0, 4, 8, 12, 16].map((at) =>
    viewOf(bytes).getUint32(at, little),
  );
  const digits = code - (little ? 0 : 1000);
  const [type, kind] = [PRECISIONS[Math.floor(digits / 10)], digits % 10];
  const sound = type && kind <= SPARSE && complex <= 1 && nameBytes >= 2 && nameBytes <= 256;
  return sound ? { little, type, kind, rows, cols, complex, nameBytes } : undefined;
}

/** The format has no signature: it is known by a possible header and a name after it. */
export function isMat4(head: Uint8Array): boolean {
  const header = headerIn(head);
  const name = ascii(head.subarray(HEADER_BYTES, HEADER_BYTES + (header?.nameBytes ?? 0)));
  return /^[a-z_][ -~]*$/i.test(name.slice(0, -1)) && name.endsWith("\0");
}

export const readMat4: Reader = async (bytes) => {
  const variables: Variable[] = [];
  while ((await bytes.peek(1)).length > 0) {
    const what = `the variable at byte ${bytes.position}`;
    const header = headerIn(await bytes.take(HEADER_BYTES, what));
    if (!header) throw new InputError(`${what} is damaged: its header is impossible.`);
    const { little, type, kind, rows, cols, complex, nameBytes } = header;
    const name = ascii(await bytes.take(nameBytes, what)).split("\0", 1)[0];
    checkLimit("values", rows * cols);
    const values = toNumbers(
      await bytes.take(rows * cols * bytesOf(type) * (1 + complex), what),
      type,
      little,
    );
    if (values.length === 0) continue;
    let variable: Variable;
    if (complex || (kind === SPARSE && cols !== 3))
      variable = unreadable(name, "holds complex numbers; save its real or absolute values");
    else if (kind === TEXT) variable = charArray(name, rows, values);
    else if (kind === SPARSE) {
      // Its last row holds the size.
      const shape = [values[rows - 1], values[2 * rows - 1]];
      variable = sparseTriplets(name, shape, rows - 1, (k, part) => values[part * rows + k]);
    } else variable = dense(name, [rows, cols], values, "F");
    checkLimit("variables", variables.push({ ...variable, matlab: true }));
  }
  return variables;
};
