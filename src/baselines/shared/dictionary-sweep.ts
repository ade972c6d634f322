import { addScaled } from "../../linalg/elementwise.ts";
import { copy, row, rowRange, type Matrix } from "../../linalg/matrix.ts";
import { multiply } from "../../linalg/product.ts";
import type { Work } from "../../linalg/work.ts";

const BLOCK = 32;

/**
 * One Gauss–Seidel sweep over the rows of D toward (A + ridge·I)D = B, which is a step of dictionary learning.
 * An atom that comes out longer than `longest` is cut back.
 */
export function* sweep(atoms: Matrix, a: Matrix, b: Matrix, ridge: number, longest = Infinity): Work<Matrix> {
  const d = copy(atoms);
  const { rows: m, cols: p } = d;
  for (let first = 0; first < m; first += BLOCK) {
    // The kernel takes what a block owes to all atoms; the loop only adds what changes within the block.
    const last = Math.min(first + BLOCK, m);
    const rest = addScaled(copy(rowRange(b, first, last)), multiply(rowRange(a, first, last), d), -1);
    for (let j = first; j < last; j++) {
      const [atom, own] = [row(d, j), row(rest, j - first)];
      const weight = a.data[j * m + j];
      let square = 0;
      for (let c = 0; c < p; c++) square += (own[c] = (own[c] + weight * atom[c]) / (weight + ridge)) ** 2;
      const cut = Math.min(1, longest / Math.sqrt(square));
      for (let c = 0; c < p; c++) atom[c] += own[c] = cut * own[c] - atom[c];
      for (let k = j + 1; k < last; k++) {
        const [later, link] = [row(rest, k - first), a.data[k * m + j]];
        for (let c = 0; c < p; c++) later[c] -= link * own[c];
      }
    }
    yield;
  }
  return d;
}
