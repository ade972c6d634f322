import { BINARY } from "./generated/binary.ts";
import { copy, type Matrix } from "./matrix.ts";

type KernelName =
  | "admm"
  | "cutPatches"
  | "deskew"
  | "countNonZeros"
  | "gradientHistograms"
  | "groupSquares"
  | "heapBase"
  | "inverseDistances"
  | "linkWeights"
  | "nearestColumns"
  | "normalizeRows"
  | "pack"
  | "patchResponses"
  | "product"
  | "repitch"
  | "roughen"
  | "roughProduct"
  | "rowDots"
  | "sparseProduct"
  | "symmetricEigen"
  | "unpack";

/** The exports of assembly/index.ts. Every argument is a number: an address, a count, a value or 0/1. */
type Kernels = Record<KernelName, (...args: number[]) => number> & { memory: WebAssembly.Memory };

const PAGE = 65536;

function instantiate(): Kernels {
  const bytes = Uint8Array.from(atob(BINARY), (character) => character.charCodeAt(0));
  if (!WebAssembly.validate(bytes)) {
    throw new Error("This browser has no WebAssembly SIMD. Use Chrome 91, Firefox 89, Safari 16.4 or later.");
  }
  return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as Kernels;
}

/**
 * The kernels' memory, used as scratch space within one call: operands are copied in, results are copied out,
 * and nothing there outlives the call. Matrices thus stay garbage-collected, and the copies cost little beside
 * the arithmetic.
 */
class Scratch {
  readonly kernels = instantiate();
  private readonly base = Math.ceil(this.kernels.heapBase() / 64) * 64 + 64;
  private top = 0;
  private view = new Float32Array(this.kernels.memory.buffer);

  reset(): this {
    this.top = this.base;
    return this;
  }

  /** Room for `floats` values, with a margin that vector loads may run into. Returns its address. */
  reserve(floats: number): number {
    const address = this.top;
    this.top += Math.ceil(floats / 16) * 64 + 64;
    const { memory } = this.kernels;
    if (this.top > this.view.byteLength) {
      memory.grow(Math.ceil((this.top - this.view.byteLength) / PAGE));
      this.view = new Float32Array(memory.buffer);
    }
    return address;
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

  /** Copies values in, followed by `filler` up to `length`. */
  put(values: Float32Array, length = values.length, filler = 0): number {
    const address = this.write(this.reserve(length), values);
    this.view.fill(filler, address / 4 + values.length, address / 4 + length);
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

  /** Copies B in as the right side of a product; with `transposed`, Bᵀ. */
  putPacked(b: Matrix, transposed = false): number {
    const [k, m] = transposed ? [b.cols, b.rows] : [b.rows, b.cols];
    const address = this.reserve(k * padded(m));
    const mark = this.top;
    this.kernels.pack(this.put(b.data), k, m, transposed ? 1 : m, transposed ? k : 1, address);
    this.top = mark;
    return address;
  }

  /** As `putPacked`, for the 16-bit product. */
  putRough(b: Matrix, transposed = false): number {
    const [k, m] = transposed ? [b.cols, b.rows] : [b.rows, b.cols];
    const address = this.reserve((k / 2 + 2) * padded(m));
    const mark = this.top;
    this.kernels.roughen(this.putPacked(b, transposed), k, padded(m), address);
    this.top = mark;
    return address;
  }

  /** A view of padded rows without their padding, which it squeezes out in place. */
  unpadded(address: number, rows: number, cols: number): Float32Array {
    if (cols !== padded(cols)) this.kernels.repitch(address, padded(cols), address, cols, rows, cols);
    return this.floats(address, rows * cols);
  }

  take(address: number, rows: number, cols: number): Matrix {
    return copy({ rows, cols, data: this.unpadded(address, rows, cols) });
  }
}

export type { Scratch };

let shared: Scratch | undefined;

/** The thread's scratch space, emptied. */
export function scratch(): Scratch {
  return (shared ??= new Scratch()).reset();
}

export function padded(cols: number): number {
  return (cols + 7) & ~7;
}

/** How many rows of this width to pass through the scratch space at once, so that they stay in cache. */
export function chunkRows(cols: number): number {
  return Math.max(8, Math.min(256, Math.floor(65536 / Math.max(cols, 1)) & ~7));
}
