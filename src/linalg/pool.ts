// Fresh memory costs about as much to map and collect as a product over it, so the stream's short-lived matrices
// are handed back and used again. Handing back is optional: whatever is not is collected as usual.

const SMALLEST = 2048;
const MOST_ARRAYS = 96;
const MOST_VALUES = 2 ** 24;

/** Oldest first. */
const spare: Float32Array[] = [];
let held = 0;

/** Takes a handed-back array of this length out of the pool, with whatever it holds. */
export function spareOf(length: number): Float32Array | undefined {
  const at = length < SMALLEST ? -1 : spare.findLastIndex((array) => array.length === length);
  if (at < 0) return undefined;
  held -= length;
  return spare.splice(at, 1)[0];
}

/** An array of zeros. */
export function allocate(length: number): Float32Array {
  return spareOf(length)?.fill(0) ?? new Float32Array(length);
}

/** Hands back matrices that the caller made and that nothing refers to any more, by a view or otherwise. */
export function release(...matrices: ({ data: Float32Array } | undefined)[]): void {
  for (const matrix of matrices) {
    const array = matrix?.data;
    if (!array || array.length < SMALLEST || array.byteLength !== array.buffer.byteLength) continue;
    if (spare.some(({ buffer }) => buffer === array.buffer)) continue;
    held += array.length;
    spare.push(array);
  }
  while (spare.length > MOST_ARRAYS || held > MOST_VALUES) held -= spare.shift()?.length ?? 0;
}
