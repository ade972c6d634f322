import { BINARY } from "./generated/binary.ts";
import type { Matrix } from "./matrix.ts";
import { copyOf } from "./pool.ts";
import type { Work } from "./work.ts";

type KernelName =
  | "addColumns"
  | "admm"
  | "bandRows"
  | "cutPatches"
  | "deskew"
  | "combineRows"
  | "standardiseRows"
  | "countNonZeros"
  | "findValues"
  | "gradientHistograms"
  | "groupSquares"
  | "heapBase"
  | "inverseDistances"
  | "keepLargest"
  | "largestColumns"
  | "linkWeights"
  | "listNonZeros"
  | "loadLower"
  | "mirrorLower"
  | "nearestColumns"
  | "normalizeRows"
  | "pack"
  | "patchResponses"
  | "product"
  | "reduceRows"
  | "repitch"
  | "replayReflections"
  | "replayRotations"
  | "quantizeColumns"
  | "quantizeEach"
  | "quantizeRows"
  | "quantizedProduct"
  | "rowDots"
  | "sparseProduct"
  | "sparseStep"
  | "transpose"
  | "trialGaps"
  | "widen";

// In the code around the kernels, declare one value a line. `const [a, b] = [x, y]` runs the iterator protocol, and
// compiling that costs a cold run several per cent.

/** The exports of assembly/index.ts. Every argument is a number: an address, a count, a value or 0/1. */
type Kernels = Record<KernelName, (...args: number[]) => number> & { memory: WebAssembly.Memory };

const PAGE = 65536;
/** The bytes set aside for immutable layouts. The shelf is cleared between calls, once it is half full. */
const SHELF = 2 ** 23;

/** Whole cache lines, with a margin that vector loads may run into. */
function bytesFor(floats: number): number {
  return Math.ceil(floats / 16) * 64 + 64;
}

let compiled: WebAssembly.Module | undefined;

function compile(): WebAssembly.Module {
  const text = atob(BINARY);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  if (!WebAssembly.validate(bytes)) {
    throw new Error("This browser has no WebAssembly SIMD. Use Chrome 91, Firefox 89, Safari 16.4 or later.");
  }
  return new WebAssembly.Module(bytes);
}

/**
 * The kernels' memory, used as scratch space within one call: operands are copied in, results are copied out,
 * and only a cache of layouts outlives the call. Matrices thus stay garbage-collected, and the copies cost little
 * beside the arithmetic.
 */
class Scratch {
  readonly kernels = new WebAssembly.Instance((compiled ??= compile())).exports as Kernels;
  private readonly base = Math.ceil(this.kernels.heapBase() / 64) * 64 + 64;
  private top = 0;
  private shelved = 0;
  private shelf = new WeakMap<object, Map<string, number>>();
  private view = new Float32Array(this.kernels.memory.buffer);

  reset(): this {
    this.top = this.base;
    this.reserve(SHELF / 4);
    if (this.shelved > SHELF / 2) {
      this.shelved = 0;
      this.shelf = new WeakMap();
    }
    return this;
  }

  /** Room for `floats` values. Returns its address. */
  reserve(floats: number): number {
    const address = this.top;
    this.top += bytesFor(floats);
    const { memory } = this.kernels;
    if (this.top > this.view.byteLength) {
      memory.grow(Math.ceil((this.top - this.view.byteLength) / PAGE));
      this.view = new Float32Array(memory.buffer);
    }
    return address;
  }

  /** Runs a step, and frees the room that it reserved. */
  briefly(step: () => void): void {
    const mark = this.top;
    step();
    this.top = mark;
  }

  /** A view that is valid until the next `reserve`. */
  floats(address: number, length: number): Float32Array {
    return this.view.subarray(address / 4, address / 4 + length);
  }

  integers(address: number, length: number): Int32Array {
    return new Int32Array(this.view.buffer, address, length);
  }

  doubles(address: number, length: number): Float64Array {
    return new Float64Array(this.view.buffer, address, length);
  }

  write(address: number, values: Float32Array): number {
    this.view.set(values, address / 4);
    return address;
  }

  /** Copies `count` of the chosen rows in, from the `first`. */
  writeRows(
    address: number,
    { cols, data }: Matrix,
    chosen: ArrayLike<number>,
    first: number,
    count: number,
  ): void {
    for (let i = 0; i < count; i++) {
      const start = chosen[first + i] * cols;
      this.view.set(data.subarray(start, start + cols), address / 4 + i * cols);
    }
  }

  /** Copies values in, followed by `filler` up to `length`. */
  put(values: Float32Array, length = values.length, filler = 0): number {
    const address = this.write(this.reserve(length), values);
    if (length > values.length) this.view.fill(filler, address / 4 + values.length, address / 4 + length);
    return address;
  }

  filled(length: number, value = 0): number {
    const address = this.reserve(length);
    this.floats(address, length).fill(value);
    return address;
  }

  /** Copies a matrix in with padded rows. */
  putPadded(a: Matrix): number {
    const address = this.reserve((a.rows + 4) * padded(a.cols));
    const mark = this.top;
    this.kernels.repitch(this.put(a.data), a.cols, address, padded(a.cols), a.rows, a.cols);
    this.top = mark;
    return address;
  }

  /** Room that `fill` lays a matrix out in, with scratch space of its own. With a `key`, it is kept for later calls if it fits. */
  lay(key: object | undefined, form: string, floats: number, fill: (address: number) => void): number {
    const known = key && this.shelf.get(key)?.get(form);
    if (known) return known;
    const keeps = key && this.shelved + bytesFor(floats) <= SHELF && bytesFor(floats) <= SHELF / 4;
    const address = keeps ? this.base + this.shelved : this.reserve(floats);
    const mark = this.top;
    fill(address);
    this.top = mark;
    if (keeps) {
      this.shelved += bytesFor(floats);
      this.shelf.set(key, (this.shelf.get(key) ?? new Map<string, number>()).set(form, address));
    }
    return address;
  }

  /** A view of padded rows without their padding, which it squeezes out in place. */
  unpadded(address: number, rows: number, cols: number): Float32Array {
    if (cols !== padded(cols)) this.kernels.repitch(address, padded(cols), address, cols, rows, cols);
    return this.floats(address, rows * cols);
  }

  take(address: number, rows: number, cols: number): Matrix {
    return { rows, cols, data: copyOf(this.unpadded(address, rows, cols)) };
  }
}

export type { Scratch };

let shared: Scratch | undefined;

/** The thread's scratch space, emptied. */
export function scratch(): Scratch {
  return (shared ??= new Scratch()).reset();
}

let idle: Scratch | undefined;

/** Lends work a scratch space that nothing else touches while it is paused. */
export function* withOwnScratch<T>(task: (memory: Scratch) => Work<T>): Work<T> {
  const memory = idle ?? new Scratch();
  idle = undefined;
  const result = yield* task(memory.reset());
  idle = memory;
  return result;
}

export function padded(cols: number): number {
  return (cols + 7) & ~7;
}

/** How many rows of this width to pass through the scratch space at once, so that they stay in cache. */
export function chunkRows(cols: number): number {
  if (cols <= 16) return 1024;
  return Math.max(8, Math.min(256, Math.floor(65536 / Math.max(cols, 1)) & ~7));
}
