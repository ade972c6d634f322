// Fresh memory costs about as much to map and collect as a product over it, so the stream's short-lived matrices
// are handed back and used again. Handing back is optional: whatever is not is collected as usual.

const SMALLEST = 128;
const MOST_BUFFERS = 96;
const MOST_BYTES = 2 ** 26;
/** An array may lie in a buffer up to this many times its size. */
const SLACK = 1.5;

/** Oldest first, with their sizes in bytes. */
const spare: ArrayBufferLike[] = [];
const sizes: number[] = [];
let held = 0;
/** Arrays that are shorter than their buffers, but have them to themselves. */
const sole = new WeakSet<Float32Array>();

/** Takes an array of this length out of the pool, with whatever it holds. */
export function spareOf(length: number): Float32Array | undefined {
  if (length < SMALLEST) return undefined;
  const bytes = 4 * length;
  let best = -1;
  for (let at = sizes.length - 1, least = SLACK * bytes; at >= 0 && least > bytes; at--) {
    if (sizes[at] < bytes || sizes[at] >= least) continue;
    best = at;
    least = sizes[at];
  }
  if (best < 0) return undefined;
  const fits = sizes[best] === bytes;
  const array = new Float32Array(remove(best), 0, length);
  return fits ? array : own(array);
}

/** Declares that nothing else refers to the array's buffer, as when it has come from another thread. */
export function own(array: Float32Array): Float32Array {
  sole.add(array);
  return array;
}

/** An array of zeros. */
export function allocate(length: number): Float32Array {
  return spareOf(length)?.fill(0) ?? new Float32Array(length);
}

export function copyOf(values: Float32Array): Float32Array {
  const array = spareOf(values.length);
  array?.set(values);
  return array ?? values.slice();
}

/** Hands back matrices that the caller made and that nothing refers to any more, by a view or otherwise. */
export function release(...matrices: ({ data: Float32Array } | undefined)[]): void {
  for (let i = 0; i < matrices.length; i++) {
    const array = matrices[i]?.data;
    if (!array || array.length < SMALLEST) continue;
    const { buffer } = array;
    const whole = sole.delete(array) || array.byteLength === buffer.byteLength;
    if (!whole || spare.includes(buffer)) continue;
    held += buffer.byteLength;
    spare.push(buffer);
    sizes.push(buffer.byteLength);
  }
  while (spare.length > MOST_BUFFERS || held > MOST_BYTES) remove(0);
}

function remove(at: number): ArrayBufferLike {
  held -= sizes.splice(at, 1)[0];
  return spare.splice(at, 1)[0];
}
