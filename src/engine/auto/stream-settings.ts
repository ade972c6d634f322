import { mean } from "../../linalg/elementwise.ts";
import type { Work } from "../../linalg/work.ts";
import { adjustedRand } from "../metrics.ts";
import type { EngineOptions } from "../options.ts";
import { codeGraphSettings } from "./ballots.ts";
import type { Election } from "./election.ts";
import { FEW_ATOMS, runTrial } from "./trials.ts";
import { featuresOf, type Chosen, type Settle } from "./views.ts";
import { cutShare } from "./vote.ts";

// The vote parts a draw. These are the settings under which the stream is run after it.

function codeGraphFor(options: EngineOptions, { labels, clusters }: Election): Chosen {
  return {
    graph: "codes",
    lambda1: 1e-5,
    positive: true,
    ...codeGraphSettings({ ...options, clusters }, labels.length),
  };
}

/** The view in which neighbours most often share the vote's clusters, with the graph that is likelier to find them. */
export function settingsToFollow(election: Election, views: Chosen[], settle: Settle): Chosen {
  const { surveys, ballots, labels, clusters } = election;
  const cuts = surveys.map(({ distances }) => cutShare(distances.graph, labels, clusters));
  const best = cuts.indexOf(Math.min(...cuts));
  const byCodes = adjustedRand(ballots[best].codes, labels) > 0.9;
  return { ...views[best], ...(byCodes ? codeGraphFor(settle(views[best]), election) : FEW_ATOMS) };
}

/** The settings under which the codes alone, or k-means, come nearest to the vote. */
export function* settingsToMatch(election: Election, views: Chosen[], settle: Settle): Work<Chosen> {
  const { surveys, ballots, labels, clusters } = election;
  const byKmeans = settle({}).start === "kmeans";
  const promise = ballots.map(({ kmeans, codes, distances }) =>
    mean((byKmeans ? [kmeans] : [codes, distances]).map((ballot) => adjustedRand(ballot, labels))),
  );
  const ranked = [...views.keys()].toSorted((a, b) => promise[b] - promise[a]);
  // A high lift keeps distances as they are.
  if (byKmeans)
    return { ...views[ranked[0]], ...FEW_ATOMS, ...(views[ranked[0]].lift && { lift: 4, lambda1: 1e-5 }) };
  let [best, nearest] = [{} as Chosen, -Infinity];
  for (const at of ranked.slice(0, 2)) {
    const options = settle(views[at]);
    const features = featuresOf(surveys[at].points, options);
    for (const links of [
      FEW_ATOMS,
      { ...FEW_ATOMS, lambda1: 1e-4, power: 8 },
      codeGraphFor(options, election),
    ]) {
      const chosen = { ...views[at], ...links };
      const trial = yield* runTrial(features, { ...settle(chosen), clusters });
      const agreement = adjustedRand(trial.labels, labels);
      if (agreement > nearest) [best, nearest] = [chosen, agreement];
    }
  }
  return best;
}

/** Splitting and merging compares all pairs of pieces, which is cheap only for few clusters. */
const MERGEABLE = 12;

/** The refinement for clusters with no sharp dimension, where there are enough samples and features for one. */
export function softRefinement(samples: number, features: number, clusters: number): Chosen | undefined {
  const dimension = Math.min(20, Math.floor(features / 3), Math.floor(samples / clusters / 4));
  return dimension >= 3 ? { dimension, softness: 1, merge: clusters <= MERGEABLE } : undefined;
}
