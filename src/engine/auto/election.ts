import { mean } from "../../linalg/elementwise.ts";
import { range, type Matrix } from "../../linalg/matrix.ts";
import type { Work } from "../../linalg/work.ts";
import type { Size } from "../declaration.ts";
import type { NeighbourGraph } from "../labels/neighbour-graph.ts";
import type { EngineOptions } from "../options.ts";
import { share, type Arguments, type Helper } from "../parallel/jobs.ts";
import type { Ballots, Survey } from "./ballots.ts";
import {
  beatsChance,
  examineGaps,
  firstCounts,
  MOST_COUNTED,
  rankCounts,
  type CountEvidence,
} from "./counts.ts";
import { componentsKey, type SampleKind } from "./views.ts";
import { countVotes, meanFit, scoringSpace, weigh, weighByVariance } from "./vote.ts";

// From a draw and its views to the clusters that win the vote. A second thread takes half of every step.

export interface Context {
  image?: Size;
  /** The samples are a table of numbers and categories, centred and scaled as one. */
  mixed?: boolean;
  helper?: Helper;
  /** Called with the share done, from 0 to 1. */
  onProgress?: (share: number) => void;
}

export interface Election {
  clusters: number;
  labels: Int32Array;
  confidence: Float32Array;
  /** For each view. */
  surveys: Survey[];
  ballots: Ballots[];
  /** The held-out fit of any partition of the draw into as many clusters. */
  fitOf(labels: Int32Array): Work<number>;
  /** With the count unknown, those worth trying, the best first. */
  counts: CountEvidence[];
  /** Whether anything in the draw beats what samples with no clusters would show. */
  clustered: boolean;
}

const halves = <T>(items: T[]) => [0, 1].map((half) => items.filter((_, i) => i % 2 === half));
const rejoined = <T>([even, odd]: T[][]) =>
  Array.from({ length: even.length + odd.length }, (_, i) => (i % 2 ? odd : even)[i >> 1]);

export function* holdElection(
  samples: Matrix,
  views: EngineOptions[],
  kind: SampleKind,
  context: Context,
): Work<Election> {
  const { helper, onProgress } = context;
  const [{ clusters: given, seed }] = views;
  const most = given === "auto" ? Math.max(2, Math.min(MOST_COUNTED, Math.floor(samples.rows / 5))) : given;
  const surveys = yield* surveyAll(samples, views, most, context);
  const space = scoringSpace(surveys[0], 1);
  const counted = given === "auto" ? yield* findCounts(surveys, space, most, helper) : undefined;
  onProgress?.(0.7);
  const clusters = counted?.counts[0].clusters ?? most;

  const ballots = yield* share(
    helper,
    "allBallots",
    surveys.map((survey) => [survey, clusters, seed]),
  );
  onProgress?.(0.85);
  const cast = ballots.flatMap((ofView) => Object.values(ofView));
  const spaces = surveys.slice(0, 2).map((survey) => scoringSpace(survey, clusters));
  const graphs = surveys.map(({ codes }) => codes.graph);
  const calls = halves(cast).map((half): Arguments<"scoreBallots"> => [half, clusters, spaces, graphs]);
  const weights = context.mixed
    ? weighByVariance(cast, clusters, spaces[0])
    : weigh(rejoined(yield* share(helper, "scoreBallots", calls)), kind);
  const { labels, support } = countVotes(cast, weights, clusters);
  const inside = surveys.map(({ distances }) => linksInside(distances.graph, labels));
  return {
    clusters,
    labels,
    confidence: support.map((share, i) => Math.max(0.01, share * mean(inside.map((own) => own[i])))),
    surveys,
    ballots,
    fitOf: (other) => meanFit(spaces, other, clusters),
    counts: counted?.counts ?? [],
    clustered: counted?.clustered ?? (yield* isClustered(surveys, space, labels, clusters)),
  };
}

function* surveyAll(
  samples: Matrix,
  views: EngineOptions[],
  most: number,
  { image, helper, onProgress }: Context,
): Work<Survey[]> {
  const groups = [...new Set(views.map(componentsKey))].map((key) =>
    views.filter((view) => componentsKey(view) === key),
  );
  const surveys: Survey[] = [];
  for (let at = 0; at < groups.length; at += 2) {
    const pair = groups.slice(at, at + 2);
    const found = yield* share(
      helper,
      "surveyViews",
      pair.map((group) => [samples, group, most, image]),
    );
    pair.forEach((group, g) => group.forEach((view, i) => (surveys[views.indexOf(view)] = found[g][i])));
    onProgress?.((0.6 * (at + pair.length)) / groups.length);
  }
  return surveys;
}

function* findCounts(
  surveys: Survey[],
  space: Matrix,
  most: number,
  helper?: Helper,
): Work<Pick<Election, "counts" | "clustered">> {
  function* examine(counts: number[]) {
    return rejoined(
      yield* share(
        helper,
        "examineCounts",
        halves(counts).map((half) => [half, surveys, space]),
      ),
    );
  }
  const tried = firstCounts(most);
  const examined = yield* examine(tried);
  // The larger counts were tried in steps, so those around the best are filled in where the clusters are distinct.
  const [{ clusters, agreement }] = rankCounts(examined);
  const at = tried.indexOf(clusters);
  const around = [...range((tried[at - 1] ?? clusters) + 1, tried[at + 1] ?? most + 1)];
  if (agreement > DISTINCT) examined.push(...(yield* examine(around.filter((count) => count !== clusters))));
  const apart = yield* examineGaps(examined, surveys, space);
  const real = [...examined, ...apart].filter((one) => one.real);
  return { counts: rankCounts(real.length ? real : examined), clustered: real.length > 0 };
}

/** The agreement from which one cluster more or less can be told. */
const DISTINCT = 0.75;

function* isClustered(surveys: Survey[], space: Matrix, labels: Int32Array, clusters: number): Work<boolean> {
  const [examined] = (yield* share(undefined, "examineCounts", [[[clusters], surveys, space]]))[0];
  const gain =
    (yield* meanFit([space], labels, clusters)) - (yield* meanFit([space], new Int32Array(space.rows), 1));
  return examined.real || beatsChance({ ...examined, gain }, space);
}

/** The share of each sample's links that stay in its cluster. */
function linksInside(
  { affinity: { starts, columns, values }, nodeOf }: NeighbourGraph,
  labels: Int32Array,
): Float32Array {
  const labelOf = new Int32Array(starts.length - 1);
  nodeOf.forEach((node, i) => (labelOf[node] = labels[i]));
  return Float32Array.from(nodeOf, (node, i) => {
    let [inside, all] = [0, 0];
    for (let at = starts[node]; at < starts[node + 1]; at++) {
      all += values[at];
      if (labelOf[columns[at]] === labels[i]) inside += values[at];
    }
    return all > 0 ? inside / all : 1;
  });
}
