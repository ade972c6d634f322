import { pieceRows } from "../../linalg/blocks.ts";
import { stack, type Matrix } from "../../linalg/matrix.ts";
import { release } from "../../linalg/pool.ts";
import type { Work } from "../../linalg/work.ts";

/** Results with one row or entry a sample in every field. */
export type Rows = Record<string, Matrix | Int32Array | Float32Array | undefined>;

/** Puts the results for consecutive stretches of samples end to end. The parts are used up. */
export function joinRows<T extends Rows>(parts: T[]): T {
  if (parts.length === 1) return parts[0];
  const joined: Rows = {};
  for (const [name, first] of Object.entries(parts[0])) {
    if (!first) continue;
    const pieces = parts.map((part) => part[name]);
    joined[name] =
      "cols" in first ? joinMatrices(pieces as Matrix[]) : concatenate(pieces as (typeof first)[]);
  }
  return joined as T;
}

/** The pieces are used up. */
export function joinMatrices(pieces: Matrix[]): Matrix {
  if (pieces.length === 1) return pieces[0];
  const whole = stack(pieces);
  release(...pieces);
  return whole;
}

function concatenate(pieces: (Int32Array | Float32Array)[]): Int32Array | Float32Array {
  const length = pieces.reduce((total, piece) => total + piece.length, 0);
  const out = pieces[0] instanceof Int32Array ? new Int32Array(length) : new Float32Array(length);
  let at = 0;
  for (const piece of pieces) {
    out.set(piece, at);
    at += piece.length;
  }
  return out;
}

/**
 * Works through `count` samples in pieces, pausing between them. `apply` must treat each sample by itself, so that
 * any split, between pieces or between threads, gives the same result.
 */
export function* byPieces<T extends Rows>(
  count: number,
  cost: number,
  apply: (from: number, to: number) => T,
): Work<T> {
  const size = pieceRows(cost);
  const parts: T[] = [];
  for (let from = 0; from === 0 || from < count; from += size) {
    parts.push(apply(from, Math.min(from + size, count)));
    yield;
  }
  return joinRows(parts);
}

/** Every other item for each of two threads, so that rising costs are shared evenly. */
export function alternate<T>(items: T[]): T[][] {
  return [0, 1].map((half) => items.filter((_, i) => i % 2 === half));
}

/** Undoes `alternate`. */
export function rejoined<T>([even, odd]: T[][]): T[] {
  return Array.from({ length: even.length + odd.length }, (_, i) => (i % 2 ? odd : even)[i >> 1]);
}
