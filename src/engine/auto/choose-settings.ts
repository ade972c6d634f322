import { clamp, mean } from "../../linalg/elementwise.ts";
import { pickRows, type Matrix } from "../../linalg/matrix.ts";
import { Random } from "../../linalg/random.ts";
import type { Work } from "../../linalg/work.ts";
import type { Value } from "../declaration.ts";
import type { Vote } from "../labels/voted-clusters.ts";
import { adjustedRand } from "../metrics.ts";
import { ENGINE_DEFAULTS, type EngineOptions } from "../options.ts";
import { codeGraphSettings } from "./ballots.ts";
import type { CountEvidence } from "./counts.ts";
import { holdElection, type Context, type Election } from "./election.ts";
import { reasonFor } from "./reasons.ts";
import { trySubspaces, type Settle } from "./subspaces.ts";
import { atomsFor, FEW_ATOMS, runTrial } from "./trials.ts";
import { featuresOf, pictureViews, SMALLEST_PICTURE, tableViews, type Chosen } from "./views.ts";
import { cutShare } from "./vote.ts";

/** One setting that was chosen from the data, and why. */
export interface Choice {
  option: keyof EngineOptions;
  value: Value;
  reason: string;
}

/** All that auto makes of a warm-up. Plain data. */
export interface Decision {
  choices: Choice[];
  /** For the engine to follow, where `start` is `vote`. */
  vote?: Vote;
  /** With the count unknown, those worth trying. The first is taken, unless the data shows no clusters. */
  counts: CountEvidence[];
  /** False if the warm-up looks like one Gaussian or like uniform noise. */
  clustered: boolean;
}

type Found = Partial<Omit<Decision, "choices">> & { chosen: Chosen; verdict: string };

const DRAW = 20;
const MOST_DRAWN = 1500;
/** Wide samples are expensive, so fewer of them are drawn. */
const DRAWN_VALUES = 6e6;
/** A vote on more clusters than this would take too long. */
const MOST_VOTED = 200;
/** Sizes with the count unknown leave room for this many clusters. Collections of pictures tend to have more. */
const TYPICAL_COUNT = { table: 10, pictures: 20 };
/** These say how codes become clusters, so whoever sets one wants the codes to decide. */
const LINK_OPTIONS = ["graph", "neighbours", "positive", "power"] as const;

/** Chooses, from the warm-up alone, the settings that are not in `fixed`. */
export function* chooseSettings(warmup: Matrix, fixed: Chosen, context: Context = {}): Work<Decision> {
  const given: Chosen = Object.fromEntries(Object.entries(fixed).filter(([, value]) => value !== undefined));
  const { chosen, verdict, vote, counts = [], clustered = true } = yield* decide(warmup, given, context);
  const options = { ...ENGINE_DEFAULTS, ...chosen, ...given };
  const choices = (Object.keys(ENGINE_DEFAULTS) as (keyof EngineOptions)[])
    .filter((option) => option in chosen && !(option in given))
    .map((option) => ({ option, value: options[option], reason: reasonFor(option, options, verdict) }));
  context.onProgress?.(1);
  return { choices, vote, counts, clustered };
}

function* decide(warmup: Matrix, given: Chosen, context: Context): Work<Found> {
  const { clusters, seed } = { ...ENGINE_DEFAULTS, ...given };
  const { image } = context;
  const pictures = image && Math.min(image.height, image.width) >= SMALLEST_PICTURE;
  const kind = pictures ? "pictures" : "table";
  const c = clusters === "auto" ? TYPICAL_COUNT[kind] : clusters;
  const outline = { samples: warmup.rows, features: warmup.cols, clusters: c };
  const atoms = atomsFor(warmup.rows, pictures ? Math.max(c, 10) : c);
  const settle: Settle = (chosen) => ({ ...ENGINE_DEFAULTS, atoms, ...chosen, ...given });
  const start = given.start ?? (LINK_OPTIONS.some((name) => name in given) ? "codes" : "vote");
  const all = pictures ? pictureViews(outline, image) : tableViews(outline);
  // The user's settings can make several views the same.
  const keys = all.map((view) => JSON.stringify(settle(view)));
  const views = all.filter((_, i) => keys.indexOf(keys[i]) === i);

  const byRule = (cause: string): Found => ({
    chosen: { ...all[c > 20 ? 2 : 0], ...FEW_ATOMS, atoms, start: "codes" },
    verdict: `${cause}, so the settings follow rules of thumb.`,
  });
  if (clusters === 1 || warmup.rows <= (clusters === "auto" ? 2 : clusters))
    return byRule("With one cluster, or one sample to each, there is nothing to compare");
  if (c > MOST_VOTED) return byRule("A vote on this many clusters would take too long");
  const needed = [...Object.keys(all[0]), ...Object.keys(FEW_ATOMS), "atoms", "dimension"];
  if (start !== "vote" && needed.every((name) => name in given)) return { chosen: {}, verdict: "" };

  const size = clamp(Math.max(14 * c, DRAWN_VALUES / warmup.cols), 200, MOST_DRAWN);
  const rows = new Random(seed, DRAW).choose(warmup.rows, Math.floor(size));
  const samples = pickRows(warmup, rows);
  const { clear, rivals } =
    pictures || context.mixed || start === "kmeans"
      ? { clear: undefined, rivals: [] }
      : yield* trySubspaces(samples, outline, settle);
  if (clear) {
    const subspaces = clear.count === 1 ? "one subspace" : `${clear.count} separate subspaces`;
    const verdict = `The warm-up lies on ${subspaces} through the origin, which is what the codes are made for.`;
    return { chosen: { ...clear.chosen, atoms }, verdict };
  }

  const election = yield* holdElection(samples, views.map(settle), kind, context);
  const { counts, clustered, labels, confidence } = election;
  let [best, toBeat] = [undefined as Chosen | undefined, rivals.length ? yield* election.fitOf(labels) : 0];
  for (const rival of rivals) {
    const fit = yield* election.fitOf(rival.labels);
    if (fit > toBeat + CLEARLY_BETTER) [best, toBeat] = [rival.chosen, fit];
  }
  if (best)
    return {
      chosen: { ...best, atoms },
      verdict: "Subspaces through the origin describe the warm-up better than any other clusters tried.",
    };

  const chosen =
    start === "vote"
      ? settingsToFollow(election, views, settle)
      : yield* settingsToMatch(election, views, settle);
  const features = settle(chosen).components || warmup.cols;
  const refinement = (pictures && softRefinement(warmup.rows, features, election.clusters)) || {
    dimension: 0,
  };
  const found = {
    chosen: {
      ...chosen,
      ...refinement,
      atoms: atomsFor(warmup.rows, Math.max(c, election.clusters, pictures ? 10 : 0)),
      start,
    },
    counts,
    clustered,
  };
  if (start !== "vote")
    return { ...found, verdict: "You have set how the codes are linked, so they decide the clusters." };
  const single = clusters === "auto" && !clustered;
  return {
    ...found,
    vote: single
      ? { rows, labels: labels.map(() => 0), confidence: confidence.map(() => 1), clusters: 1 }
      : { rows, labels, confidence, clusters: election.clusters },
    verdict: `${6 * views.length} partitions of ${samples.rows} samples voted, from six methods in each view of the features. The codes' own clusters stand where they are the same as the vote's.`,
  };
}

/** In held-out log-likelihood a sample. */
const CLEARLY_BETTER = 0.02;

function codeGraphFor(options: EngineOptions, { labels, clusters }: Election): Chosen {
  return {
    graph: "codes",
    lambda1: 1e-5,
    positive: true,
    ...codeGraphSettings({ ...options, clusters }, labels.length),
  };
}

/** The view in which neighbours most often share the vote's clusters, with the graph that is likelier to find them. */
function settingsToFollow(election: Election, views: Chosen[], settle: Settle): Chosen {
  const { surveys, ballots, labels, clusters } = election;
  const cuts = surveys.map(({ distances }) => cutShare(distances.graph, labels, clusters));
  const best = cuts.indexOf(Math.min(...cuts));
  const byCodes = adjustedRand(ballots[best].codes, labels) > 0.9;
  return { ...views[best], ...(byCodes ? codeGraphFor(settle(views[best]), election) : FEW_ATOMS) };
}

/** The settings under which the codes alone, or k-means, come nearest to the vote. */
function* settingsToMatch(election: Election, views: Chosen[], settle: Settle): Work<Chosen> {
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
function softRefinement(samples: number, features: number, clusters: number): Chosen | undefined {
  const dimension = Math.min(20, Math.floor(features / 3), Math.floor(samples / clusters / 4));
  return dimension >= 3 ? { dimension, softness: 1, merge: clusters <= MERGEABLE } : undefined;
}
