import { range } from "./matrix.ts";

/** Mixes integers into one well-spread 32-bit word: a seed for a sub-stream, or a draw tied to a position. */
export function hash(a: number, b = 0, c = 0): number {
  return scramble(scramble(scramble(a + 0x9e3779b9) + b) + c);
}

function scramble(word: number): number {
  let x = Math.imul(word ^ (word >>> 16), 0x21f0aaad);
  x = Math.imul(x ^ (x >>> 15), 0x735a2d97);
  return (x ^ (x >>> 15)) >>> 0;
}

/** Seeded random numbers. `new Random(seed, a, b)` is an independent stream for each (a, b). */
export class Random {
  private counter = 0;
  private readonly key: number;
  private readonly salt: number;

  constructor(seed: number, a = 0, b = 0) {
    this.key = hash(seed, a, b);
    this.salt = hash(b, seed, a + 1);
  }

  /** Uniform on [0, 1). */
  uniform(): number {
    this.counter = (this.counter + 0x9e3779b9) | 0;
    return scramble(scramble(this.counter + this.key) ^ this.salt) / 2 ** 32;
  }

  /** Uniform on 0 … n − 1. */
  below(n: number): number {
    return Math.floor(this.uniform() * n);
  }

  /** Standard normal, by Marsaglia's polar method. */
  normal(): number {
    for (;;) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const square = x * x + y * y;
      if (square < 1 && square > 0) return x * Math.sqrt((-2 * Math.log(square)) / square);
    }
  }

  normals(count: number): Float32Array {
    const out = new Float32Array(count);
    for (let i = 0; i < count; i++) out[i] = this.normal();
    return out;
  }

  /** `count` different integers below n, in random order; all n when `count` is larger. */
  choose(n: number, count = n): Int32Array {
    const all = range(0, n);
    const taken = Math.min(count, n);
    for (let i = 0; i < taken; i++) {
      const j = i + this.below(n - i);
      [all[i], all[j]] = [all[j], all[i]];
    }
    return all.slice(0, taken);
  }
}
