import { columnSums, scaleColumns } from "../../linalg/elementwise.ts";
import { pickRows, type Matrix } from "../../linalg/matrix.ts";
import { gram } from "../../linalg/product.ts";
import { toDense } from "../../linalg/sparse-eigen.ts";
import { transpose } from "../../linalg/transpose.ts";
import type { Work } from "../../linalg/work.ts";
import type { Coded } from "../coding/fast-admm.ts";
import type { EngineOptions } from "../options.ts";
import { links, type LinkRule } from "./atom-graph.ts";
import { codeDirections, codeGraph, type CodeGraphRule } from "./code-graph.ts";

export type GraphOptions = LinkRule & CodeGraphRule & Pick<EngineOptions, "graph">;

/**
 * The samples × samples affinity whose eigenvectors a fit on these samples would cluster. A fit never forms it, so it
 * is for showing a few hundred samples. For the sample–atom graph W it is W diag(the atoms' degrees)⁻¹ Wᵀ.
 */
export function* sampleAffinity({ codes, products }: Coded, options: GraphOptions): Work<Matrix> {
  if (options.graph === "codes") {
    const { affinity, nodeOf } = yield* codeGraph(codeDirections(codes, products), options);
    return pickRows(transpose(pickRows(toDense(affinity), nodeOf)), nodeOf);
  }
  const weights = links(codes, products, options);
  return gram(
    scaleColumns(
      weights,
      columnSums(weights).map((degree) => (degree > 1e-9 ? degree ** -0.5 : 0)),
    ),
  );
}
