import { pieceRows } from "../../linalg/blocks.ts";
import { rowRange, type Matrix } from "../../linalg/matrix.ts";
import { dots } from "../../linalg/product.ts";
import type { Work } from "../../linalg/work.ts";
import type { BatchSolver } from "../shared/batch-method.ts";
import { selfExpress } from "./elastic-net.ts";

/** SSC: ‖C‖₁ + λ/2 ‖Z − ZC‖² with a zero diagonal and λ = α/μ. Divided by λ, it is a lasso with weight μ/α. */
export const ssc: BatchSolver = function* (features, { sscAlpha }) {
  const lambda1 = (yield* leastCoherence(features)) / sscAlpha;
  return yield* selfExpress(features, { lambda1, lambda2: 0, penalty: "l1", sigma: 30 * lambda1 });
};

/** μ = minᵢ maxⱼ≠ᵢ |zᵢᵀzⱼ|. A sample that no other can help to write, such as a zero one, has no say in it. */
function* leastCoherence(features: Matrix): Work<number> {
  const size = pieceRows(features.rows * (features.cols + 50));
  let least = 1;
  for (let first = 0; first < features.rows; first += size) {
    const { rows, cols, data } = dots(rowRange(features, first, first + size), features);
    for (let i = 0; i < rows; i++) {
      data[i * cols + first + i] = 0;
      let largest = 0;
      for (let at = i * cols; at < (i + 1) * cols; at++) largest = Math.max(largest, Math.abs(data[at]));
      if (largest > 1e-4) least = Math.min(least, largest);
    }
    yield;
  }
  return least;
}
