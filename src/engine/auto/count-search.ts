import { range } from "../../linalg/matrix.ts";
import type { Work } from "../../linalg/work.ts";
import { share, type Helper } from "../parallel/jobs.ts";
import { alternate, rejoined } from "../parallel/pieces.ts";
import type { Survey } from "./ballots.ts";
import type { CountEvidence } from "./count-evidence.ts";
import { examineCounts, examineGaps, examinePartition, firstCounts, rankCounts } from "./counts.ts";
import { scoringSpace } from "./vote.ts";

export interface Counted {
  /** With the count unknown, up to three worth trying, the best first. */
  counts: CountEvidence[];
  /** False if the samples look like one Gaussian or like uniform noise. */
  clustered: boolean;
}

/** The agreement from which one cluster more or less can be told. */
const DISTINCT = 0.75;

export function* searchCounts(
  surveys: Survey[],
  most: number,
  { helper, mixed }: { helper?: Helper; mixed?: boolean },
): Work<Counted> {
  const space = scoringSpace(surveys[0], 1);
  function* examine(counts: number[]) {
    return rejoined(
      yield* share(
        helper,
        "examineCounts",
        alternate(counts).map((half) => [half, surveys, space, mixed]),
      ),
    );
  }
  const tried = firstCounts(most);
  const examined = yield* examine(tried);
  // The larger counts were tried in steps, so those around the best are filled in.
  const [{ clusters, agreement }] = rankCounts(examined, space);
  const at = tried.indexOf(clusters);
  const around = [...range((tried[at - 1] ?? clusters) + 1, tried[at + 1] ?? most + 1)].filter(
    (count) => count !== clusters,
  );
  if (agreement > DISTINCT && around.length > 0) examined.push(...(yield* examine(around)));
  // In a mixed table, every rare category lies beyond a gap.
  const apart = mixed ? [] : yield* examineGaps(examined, surveys, space);
  const real = [...examined, ...apart].filter((one) => one.real);
  return { counts: rankCounts(real.length ? real : examined, space), clustered: real.length > 0 };
}

/** With the count given: whether these clusters, or the plainest others, are more than chance would give. */
export function* isClustered(surveys: Survey[], labels: Int32Array, clusters: number): Work<boolean> {
  const space = scoringSpace(surveys[0], 1);
  const [examined] = yield* examineCounts([clusters], surveys, space);
  if (examined.real || (yield* examinePartition(labels, examined, space)).real) return true;
  return (yield* examineCounts([2, 3, 4], surveys, space)).some(({ real }) => real);
}
