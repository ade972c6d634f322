import { clamp, mean } from "../../linalg/elementwise.ts";
import type { Matrix } from "../../linalg/matrix.ts";
import type { Work } from "../../linalg/work.ts";
import type { Size } from "../declaration.ts";
import type { NeighbourGraph } from "../labels/neighbour-graph.ts";
import type { EngineOptions } from "../options.ts";
import { share, type Helper } from "../parallel/jobs.ts";
import { alternate, rejoined } from "../parallel/pieces.ts";
import type { Ballots, Survey } from "./ballots.ts";
import { isClustered, searchCounts, type Counted } from "./count-search.ts";
import { MOST_COUNTED, mostChanceGain } from "./counts.ts";
import { componentsKey, type SampleKind } from "./views.ts";
import { CLEAN, countVotes, cutShare, meanFit, scoringSpace, weigh } from "./vote.ts";

// From a draw and its views to the clusters that win the vote. A second thread takes half of every step.

export interface Context {
  image?: Size;
  /** The samples are a table of numbers and categories, centred and scaled as one. */
  mixed?: boolean;
  helper?: Helper;
  /** Called with the share done, from 0 to 1. */
  onProgress?: (share: number) => void;
}

export interface Election extends Counted {
  clusters: number;
  labels: Int32Array;
  confidence: Float32Array;
  /** In some view, its clusters cut hardly a link between neighbours. */
  clean: boolean;
  /** For each view. */
  surveys: Survey[];
  ballots: Ballots[];
  /** The held-out fit of any partition of the draw into as many clusters. */
  fitOf(labels: Int32Array): Work<number>;
  /** What chance alone may add to such a fit. */
  chance: number;
}

/** Tables seldom have more clusters than the first of these, so the counts beyond it are tried only from the second on. */
const USUAL_COUNT = { most: 25, nearEnd: 18 };

export function* holdElection(
  samples: Matrix,
  views: EngineOptions[],
  kind: SampleKind,
  context: Context,
): Work<Election> {
  const { helper, onProgress } = context;
  const [{ clusters: given, seed }] = views;
  const { surveys, ...counted } =
    given === "auto"
      ? yield* surveyAndCount(samples, views, kind, context)
      : { surveys: yield* surveyAll(samples, views, given, context), counts: [], clustered: undefined };
  onProgress?.(0.7);
  const clusters = given === "auto" ? counted.counts[0].clusters : given;

  const ballots = yield* share(
    helper,
    "allBallots",
    surveys.map((survey) => [survey, clusters, seed]),
  );
  onProgress?.(0.85);
  const cast = ballots.flatMap((ofView) => Object.values(ofView));
  const spaces = surveys.slice(0, 2).map((survey) => scoringSpace(survey, clusters));
  const graphs = {
    codes: surveys.map(({ codes }) => codes.graph),
    distances: surveys.map(({ distances }) => distances.graph),
  };
  const scores = rejoined(
    yield* share(
      helper,
      "scoreBallots",
      alternate(cast).map((half) => [half, clusters, spaces, graphs]),
    ),
  );
  const { labels, support } = countVotes(cast, weigh(scores, context.mixed), clusters);
  const inside = graphs.distances.map((graph) => linksInside(graph, labels));
  return {
    clusters,
    labels,
    confidence: support.map((share, i) => Math.max(0.01, share * mean(inside.map((own) => own[i])))),
    clean: graphs.distances.some((graph) => cutShare(graph, labels, clusters) < CLEAN.cut),
    surveys,
    ballots,
    fitOf: (other) => meanFit(spaces, other, clusters),
    chance: mostChanceGain(clusters, spaces[0]),
    counts: counted.counts,
    clustered: counted.clustered ?? (yield* isClustered(surveys, labels, clusters)),
  };
}

function* surveyAndCount(
  samples: Matrix,
  views: EngineOptions[],
  kind: SampleKind,
  context: Context,
): Work<Counted & { surveys: Survey[] }> {
  function* upTo(most: number, { onProgress }: Context) {
    const surveys = yield* surveyAll(samples, views, most, { ...context, onProgress });
    return { surveys, ...(yield* searchCounts(surveys, most, context)) };
  }
  const most = clamp(Math.floor(samples.rows / 5), 2, MOST_COUNTED);
  if (kind === "pictures" || most <= USUAL_COUNT.most) return yield* upTo(most, context);
  const usual = yield* upTo(USUAL_COUNT.most, context);
  return usual.clustered && usual.counts[0].clusters >= USUAL_COUNT.nearEnd ? yield* upTo(most, {}) : usual;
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
