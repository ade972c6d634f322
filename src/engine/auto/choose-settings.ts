import { clamp } from "../../linalg/elementwise.ts";
import { pickRows, type Matrix } from "../../linalg/matrix.ts";
import { Random } from "../../linalg/random.ts";
import type { Work } from "../../linalg/work.ts";
import {
  pictureCandidates,
  SMALLEST_PICTURE,
  softRefinement,
  tableCandidates,
  type Candidate,
} from "./candidates.ts";
import { BUDGET, contest, judge, type Outcome } from "./contest.ts";
import { findFlats } from "./flats.ts";
import { habitsOf } from "./habits.ts";
import { judgedDimensions, neutralSpace, WIDE } from "./judge.ts";
import { reasonFor } from "./reasons.ts";
import { Trials, type Trial } from "./trials.ts";
import { gapAfter } from "../labels/cluster-count.ts";
import type { Size, Value } from "../declaration.ts";
import { ENGINE_DEFAULTS, type EngineOptions } from "../options.ts";
import { refine } from "../labels/k-subspaces.ts";

/** One setting that was chosen from the data, and why. */
export interface Choice {
  option: keyof EngineOptions;
  value: Value;
  reason: string;
}

interface Decision {
  candidate: Candidate;
  verdict: string;
}

/** Lays the user's settings over a candidate. */
type Settle = (candidate: Candidate) => EngineOptions;

const TRIAL_DRAW = 20;
/** The gap in the spectrum past which subspaces count as found. */
const CLEAR_GAP = 0.3;
/** The gain in held-out fit, in standard deviations of the trials, that earns a table the refinement. */
const WORTH_REFINING = 0.1;

/** Chooses, from the warm-up alone, the settings that are not in `fixed`. */
export function* chooseSettings(warmup: Matrix, fixed: Partial<EngineOptions>, image?: Size): Work<Choice[]> {
  const given = Object.fromEntries(Object.entries(fixed).filter(([, value]) => value !== undefined));
  const settle: Settle = (candidate) => ({ ...ENGINE_DEFAULTS, ...candidate, ...given });
  const { candidate, verdict } = yield* decide(warmup, settle, image);
  const options = settle(candidate);
  return (Object.keys(ENGINE_DEFAULTS) as (keyof EngineOptions)[])
    .filter((option) => option in candidate && !(option in given))
    .map((option) => ({ option, value: options[option], reason: reasonFor(option, options, verdict) }));
}

function* decide(warmup: Matrix, settle: Settle, image?: Size): Work<Decision> {
  const { clusters, seed } = settle({});
  const c = clusters === "auto" ? 2 : clusters;
  // Wide samples are dear, so fewer of them are tried.
  const rows = clamp(Math.max(14 * c, Math.floor(2e6 / warmup.cols)), 120, 1500);
  const trials = new Trials(pickRows(warmup, new Random(seed, TRIAL_DRAW).choose(warmup.rows, rows)), image);
  const outline = { samples: warmup.rows, features: warmup.cols, clusters };
  const pictures = image && Math.min(image.height, image.width) >= SMALLEST_PICTURE;
  const candidates = pictures
    ? pictureCandidates(outline, image)
    : tableCandidates(outline, habitsOf(trials.samples));
  if (c === 1 || warmup.rows <= c) {
    return {
      candidate: candidates[0],
      verdict: "With one cluster, or one sample to each, there is nothing to compare.",
    };
  }

  // The user's settings can make several candidates the same.
  const field = new Map<string, Candidate>();
  for (const candidate of candidates) {
    const key = JSON.stringify(settle(candidate));
    if (!field.has(key)) field.set(key, candidate);
  }
  const distinct = [...field.values()];
  if (distinct.length === 1 || trials.cost(settle(candidates[0])) > BUDGET) {
    // Many clusters need the weak directions, which whitening brings out.
    const candidate = c > 20 ? candidates[pictures ? 2 : 1] : candidates[0];
    const cause =
      distinct.length === 1
        ? "Your settings leave nothing to compare"
        : "Trials would take too long at this size";
    return { candidate, verdict: `${cause}, so the rest follows rules of thumb.` };
  }
  return yield* pictures
    ? decideForPictures(trials, distinct, settle, warmup.rows)
    : decideForTable(trials, distinct, settle);
}

function* decideForPictures(
  trials: Trials,
  candidates: Candidate[],
  settle: Settle,
  samples: number,
): Work<Decision> {
  const field = candidates.map(settle);
  const spaces: Matrix[] = [];
  for (const options of field.slice(0, 2))
    spaces.push(yield* trials.coordinates(options, dimensionsFor(trials, options)));
  const outcome = yield* contest(trials, spaces, field);
  const { options, clusters, features } = outcome.winner;
  // The refinement is not put to trial: it gains most on the many samples of the final fit, and rarely harms pictures.
  const refinement = softRefinement(samples, features.cols, clusters);
  return { candidate: { ...candidates[field.indexOf(options)], ...refinement }, verdict: verdictOf(outcome) };
}

function* decideForTable(trials: Trials, all: Candidate[], settle: Settle): Work<Decision> {
  // Where few trials can be paid for, the whitened second candidate stands in for the first.
  const affordable = trials.cost(settle(all[0])) < BUDGET / 4;
  const found = affordable && (yield* plainSubspaces(trials, all[0], settle));
  if (found) return found;

  const candidates = affordable ? all : all.slice(1);
  const field = candidates.map(settle);
  const dimensions = dimensionsFor(trials, field[0]);
  const spaces = [yield* neutralSpace(trials.samples, dimensions)];
  trials.spent += trials.reductionCost(trials.samples.cols, dimensions);
  const outcome = yield* contest(trials, spaces, field);
  const { winner } = outcome;
  const refinement = yield* refinementFor(winner, spaces, winner.fit + WORTH_REFINING * outcome.spread);
  return {
    candidate: { ...candidates[field.indexOf(winner.options)], ...refinement },
    verdict: verdictOf(outcome),
  };
}

/**
 * Recognises the method's own case, separate subspaces through the origin, which needs no contest. It counts them
 * itself, as a stream's warm-up may hold only some of its clusters, and a contest would reward splitting those.
 */
function* plainSubspaces(trials: Trials, candidate: Candidate, settle: Settle): Work<Decision | undefined> {
  const options = settle(candidate);
  const trial = yield* trials.run({ ...options, clusters: "auto" });
  const count = trial.clusters;
  const clear = count === 1 ? options.clusters === "auto" : gapAfter(trial.spectrum, count) > CLEAR_GAP;
  const flats = clear && (yield* findFlats(trial));
  if (!flats || !flats.aroundOrigin || 2 * flats.dimension > trial.features.cols) return undefined;
  const subspaces = count === 1 ? "one subspace" : `${count} separate subspaces`;
  const fitted = options.clusters === "auto" || options.clusters === count;
  return {
    candidate: { ...candidate, ...(fitted && { dimension: flats.dimension }) },
    verdict: `The warm-up lies on ${subspaces} through the origin, which is what the codes are made for.`,
  };
}

function* refinementFor(trial: Trial, spaces: Matrix[], toBeat: number): Work<Candidate> {
  const { options, features, labels, clusters } = trial;
  if (options.dimension || options.start === "kmeans") return {};
  const flats = yield* findFlats(trial);
  // A cluster away from the origin looks flat along its mean, which says nothing of its dimension.
  const refinement: Candidate | false | undefined = flats?.aroundOrigin
    ? { dimension: flats.dimension }
    : features.cols > WIDE && softRefinement(features.rows, features.cols, clusters);
  // A refinement that can split and merge has had its chance in the contest.
  if (!refinement || refinement.merge) return {};
  const refined = yield* refine(features, labels, clusters, clusters, { ...options, ...refinement });
  return (yield* judge(spaces, refined.labels, clusters)) > toBeat ? refinement : {};
}

function dimensionsFor({ samples }: Trials, { clusters }: EngineOptions): number {
  return judgedDimensions(samples.rows, clusters === "auto" ? 1 : clusters);
}

function verdictOf({ tried, agreement }: Outcome): string {
  const best = `Of ${tried} sets of settings tried on the warm-up, these gave the clusters that describe it best.`;
  return agreement === undefined ? best : `${best} Repeated tries agreed at NMI ${agreement.toFixed(2)}.`;
}
