import { addScaled, clamp } from "./elementwise.ts";
import { blank, rowRange, type Matrix } from "./matrix.ts";
import { release } from "./pool.ts";
import { crossProduct, dots, gram, multiply, quantizedMultiply, scatter } from "./product.ts";
import { pauseIsDue, type Work } from "./work.ts";

// Large operations as work: cut by rows into pieces of about ten milliseconds.

/** How many rows make a piece, when each costs this many multiplications. */
export function pieceRows(costPerRow: number): number {
  return clamp(Math.floor(2.5e8 / Math.max(costPerRow, 1)) & ~7, 8, 2048);
}

/** Applies a function that treats each row by itself and returns a new matrix. */
export function* mapRows(
  a: Matrix,
  costPerRow: number,
  apply: (piece: Matrix, first: number) => Matrix,
): Work<Matrix> {
  const size = pieceRows(costPerRow);
  let out: Matrix | undefined;
  for (let first = 0; first < a.rows || !out; first += size) {
    const piece = apply(rowRange(a, first, first + size), first);
    out ??= a.rows <= size ? piece : blank(a.rows, piece.cols);
    if (out !== piece) {
      out.data.set(piece.data, first * piece.cols);
      release(piece);
    }
    yield;
  }
  return out;
}

export function multiplying(a: Matrix, b: Matrix, quantized = false): Work<Matrix> {
  return mapRows(a, b.data.length, (piece) => (quantized ? quantizedMultiply : multiply)(piece, b));
}

/** A·Bᵀ. Half the work is spared where it is `symmetric` and small enough to be done in one piece. */
export function* dotting(a: Matrix, b: Matrix, symmetric = a === b): Work<Matrix> {
  if (!symmetric || a.rows > pieceRows(a.data.length / 2))
    return yield* mapRows(a, b.data.length, (piece) => dots(piece, b));
  const products = gram(a, b);
  if (pauseIsDue()) yield;
  return products;
}

/** Sums a matrix over pieces of rows. */
function* sumPieces(
  rows: number,
  costPerRow: number,
  part: (from: number, to: number) => Matrix,
): Work<Matrix> {
  const size = Math.max(256, pieceRows(costPerRow));
  let total: Matrix | undefined;
  for (let first = 0; first < rows || !total; first += size) {
    const piece = part(first, first + size);
    total = total ? addScaled(total, piece) : piece;
    if (total !== piece) release(piece);
    if (pauseIsDue()) yield;
  }
  return total;
}

/** Aᵀ·B */
export function crossing(a: Matrix, b = a): Work<Matrix> {
  return sumPieces(a.rows, a.cols * b.cols, (from, to) => {
    const piece = rowRange(a, from, to);
    return crossProduct(piece, a === b ? piece : rowRange(b, from, to));
  });
}

export function scattering(a: Matrix, chosen: Int32Array, origin?: Float32Array): Work<Matrix> {
  return sumPieces(chosen.length, a.cols ** 2, (from, to) => scatter(a, chosen.subarray(from, to), origin));
}
