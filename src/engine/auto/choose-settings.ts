import { clamp } from "../../linalg/elementwise.ts";
import { pickRows, type Matrix } from "../../linalg/matrix.ts";
import { Random } from "../../linalg/random.ts";
import type { Work } from "../../linalg/work.ts";
import type { Value } from "../declaration.ts";
import type { Vote } from "../labels/voted-clusters.ts";
import { ENGINE_DEFAULTS, type EngineOptions } from "../options.ts";
import type { Counted } from "./count-search.ts";
import { holdElection, type Context, type Election } from "./election.ts";
import { LEAST_GAIN } from "./held-out-fit.ts";
import { reasonFor } from "./reasons.ts";
import { settingsToFollow, settingsToMatch, softRefinement } from "./stream-settings.ts";
import { trySubspaces, type SubspaceTrials } from "./subspaces.ts";
import { atomsFor, FEW_ATOMS } from "./trials.ts";
import { pictureViews, SMALLEST_PICTURE, tableViews, type Chosen, type Settle } from "./views.ts";

/** One setting that was chosen from the data, and why. */
export interface Choice {
  option: keyof EngineOptions;
  value: Value;
  reason: string;
}

/** All that auto makes of a warm-up. Plain data. */
export interface Decision extends Counted {
  choices: Choice[];
  /** For the engine to follow, where `start` is `vote`. */
  vote?: Vote;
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
/** Of subspaces whose fits are this close, the first and smallest stand. */
const SAME_FIT = 0.005;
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
  const outline = { samples: warmup.rows, features: warmup.cols, clusters: c, mixed: context.mixed };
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
  const trials: SubspaceTrials =
    pictures || context.mixed || start === "kmeans"
      ? { rivals: [] }
      : yield* trySubspaces(samples, outline, settle);
  const { clear } = trials;
  if (clear) {
    const subspaces = clear.count === 1 ? "one subspace" : `${clear.count} separate subspaces`;
    const verdict = `The warm-up lies on ${subspaces} through the origin, which is what the codes are made for.`;
    return { chosen: { ...clear.chosen, atoms }, verdict };
  }

  const election = yield* holdElection(samples, views.map(settle), kind, context);
  const rival = yield* bestRival(trials, election);
  if (rival) {
    const verdict = "The warm-up fits subspaces through the origin, though they are not plainly separate.";
    return { chosen: { ...rival, atoms }, verdict };
  }

  const { counts, clustered, labels, confidence } = election;
  const stream =
    start === "vote"
      ? settingsToFollow(election, views, settle)
      : yield* settingsToMatch(election, views, settle);
  const refinement =
    pictures && softRefinement(warmup.rows, settle(stream).components || warmup.cols, election.clusters);
  const chosen = {
    ...stream,
    dimension: 0,
    ...refinement,
    atoms: Math.max(atoms, atomsFor(warmup.rows, election.clusters)),
    start,
  };
  if (start !== "vote")
    return {
      chosen,
      counts,
      clustered,
      verdict: "You have set how the codes are linked, so they decide the clusters.",
    };
  const vote =
    clusters === "auto" && !clustered
      ? { rows, labels: labels.map(() => 0), confidence: confidence.map(() => 1), clusters: 1 }
      : { rows, labels, confidence, clusters: election.clusters };
  const cast = election.ballots.flatMap(Object.keys).length;
  const verdict = `${cast} partitions of ${rows.length.toLocaleString("en-US")} samples, by several methods and in several views, have voted. The codes' own clusters stand where they are the same as the vote's.`;
  return { chosen, counts, clustered, vote, verdict };
}

/**
 * The subspaces that fit the draw clearly better than one cluster and than the vote's clusters do, if any. On data
 * that is its own mirror image the vote gains by cutting subspaces in two, so there, unless it follows empty space,
 * they need only fit better than blobs in opposite pairs.
 */
function* bestRival({ rivals, pairs }: SubspaceTrials, election: Election): Work<Chosen | undefined> {
  if (rivals.length === 0) return undefined;
  const single = yield* election.fitOf(new Int32Array(election.labels.length));
  const voted = yield* election.fitOf(election.labels);
  const paired = pairs && !election.clean ? yield* election.fitOf(pairs) : Infinity;
  let best: Chosen | undefined;
  let toBeat = Math.max(single, Math.min(voted, paired)) + LEAST_GAIN;
  if (!election.clustered) toBeat = Math.max(toBeat, single + election.chance);
  for (const { chosen, labels } of rivals) {
    const fit = yield* election.fitOf(labels);
    if (fit > toBeat) [best, toBeat] = [chosen, fit + SAME_FIT];
  }
  return best;
}
