import { expect, test } from "vitest";
import { symmetricEigen } from "../../linalg/eigen.ts";
import { columnSums, scaleColumns, scaleRows } from "../../linalg/elementwise.ts";
import { Random } from "../../linalg/random.ts";
import { normalizeRows } from "../../linalg/rows.ts";
import { complete } from "../../linalg/work.ts";
import { makeCoder } from "../coding/coder.ts";
import { codeFor } from "../coding/fast-admm.ts";
import { factor } from "../dictionary/dictionary.ts";
import { ENGINE_DEFAULTS } from "../options.ts";
import { analyseSamples } from "./graph-analysis.ts";
import { sampleAffinity } from "./sample-affinity.ts";

test.each(["atoms", "codes"])(
  "the affinity shown for the graph of %s has the spectrum that a fit finds",
  (graph) => {
    const random = new Random(0);
    const [samples, atoms] = [150, 20].map((rows) =>
      normalizeRows({ rows, cols: 6, data: random.normals(6 * rows) }),
    );
    const options = { ...ENGINE_DEFAULTS, graph, clusters: 3, lambda1: 1e-4 };
    const coder = makeCoder(complete(factor(atoms)), options);
    const affinity = complete(sampleAffinity(codeFor(coder, samples), options));
    const scale = columnSums(affinity).map((degree) => degree ** -0.5);
    const { values } = symmetricEigen(scaleRows(scaleColumns(affinity, scale), scale), 0);
    const { spectrum } = complete(analyseSamples(samples, coder, options, 3, random));
    for (let j = 0; j < 6; j++) expect(spectrum[j]).toBeCloseTo(1 - values[j], 4);
  },
);
