// Tunes the compared methods on one labelled data set, and prints their entries for src/run/tuned-methods.ts.
//   npx tsx scripts/tune-baselines.ts SOURCE RECIPE[,RECIPE] [METHOD…] [--affinity-only]
import { parseArgs } from "node:util";
import { BASELINE_IDS, type BaselineId } from "../src/baselines/options.ts";
import { BaselineMethod } from "../src/baselines/shared/baseline-method.ts";
import { cutGraph } from "../src/baselines/shared/cut.ts";
import { startBaseline } from "../src/baselines/start.ts";
import { openInNode, sourceFrom } from "../src/cli/open.ts";
import type { Truth } from "../src/data/dataset.ts";
import { fitFeatures, prepareAll } from "../src/engine/features/feature-map.ts";
import { score } from "../src/engine/metrics.ts";
import { range, type Matrix } from "../src/linalg/matrix.ts";
import { Random } from "../src/linalg/random.ts";
import { complete } from "../src/linalg/work.ts";
import { resolveSettings } from "../src/run/resolve.ts";
import { DEFAULT_SETTINGS, RECIPES, type Overrides, type Settings } from "../src/run/settings.ts";

/** Not one of the seeds that results are reported on. */
const SEED = 100;
const SAMPLES = 800;
const WINDOW = 1000;
/** Carrying a whole window costs four times as much, so it is tried only on sets up to this size. */
const SHORT_STREAM = 5000;
/** The settings that act only after a method has solved for its codes. */
const AFFINITY = /^(affinity|positive|extraEigenvectors)/;

type Axes = { [Name in keyof Settings]?: Settings[Name][] };

/** The axes are searched one after another, each from the best so far; an axis's first value is its start. */
function penaltiesOf(method: BaselineId, clusters: number, features: number): Axes {
  const ranks = [5, 2, 10].map((each) => Math.min(features, each * clusters));
  const windowComponents = [Math.max(50, 4 * clusters), Math.max(10, 2 * clusters)];
  const axes: Record<BaselineId, Axes> = {
    ssc: { sscAlpha: [5, 20, 100] },
    lrr: { lrrLambda: [0.3, 0.1, 2] },
    lsr: { lsrLambda2: [2, 0.01, 0.1, 0.5, 8, 32] },
    "l0-ssc": { l0SscLambda1: [1e-3, 1e-4, 4e-3] },
    ensc: { enscLambda1: [0.05, 0.005, 0.2], enscLambda2: [0.5, 0.02, 4] },
    "l0-ensc": { l0EnscLambda1: [1e-3, 1e-4, 3e-3], l0EnscLambda2: [0.5, 0.02, 4] },
    orsc: { orscLambda: [0.5, 0.02, 4], basisRank: ranks },
    olrsc: { olrscLambda1: [1, 0.2, 10], basisRank: ranks, olrscLabels: ["spectral", "kmeans"] },
    osrc: { osrcLambda: [5e-4, 2e-5, 0.05, 1e4], windowComponents },
    tssrc: { tssrcLambda: [5e-3, 0.05, 0.5, 2], tssrcBeta: [5e-3, 0.5], windowComponents },
    kmeans: {},
  };
  return axes[method];
}

/** Each cell of penalties is judged by these: the authors' affinity, the scaled one and the code graph. */
function affinitiesOf(method: BaselineId): Overrides[] {
  return [
    method === "lrr" ? { affinity: "svd", affinityPower: 4 } : { affinity: "raw", affinityPower: 1 },
    { affinity: "scaled", affinityPower: 4 },
    { affinity: "codes", affinityPower: 4, affinityNeighbours: 6, positive: true },
  ];
}

function finerAxes({ affinity }: Overrides): Axes {
  const weights: Axes =
    affinity === "codes"
      ? { affinityNeighbours: [4, 12, 100], affinityPower: [12, 32] }
      : { affinityPower: affinity === "raw" ? [2] : [1, 2, 8, 16], positive: [true] };
  return { ...weights, extraEigenvectors: [0, 2, 4] };
}

interface Trial {
  features: Matrix;
  classes: Int32Array;
  settings: Settings;
}

interface Scored {
  chosen: Overrides;
  value: number;
}

type Judge = (chosen: Overrides) => number;

function valueOf(classes: Int32Array, labels: Int32Array): number {
  const { acc, nmi } = score(classes, labels);
  return (acc + nmi) / 2;
}

/** Judges settings by the labels of a whole run. It solves again only when more than the affinity has changed. */
function judgeOn(method: BaselineId, { features, classes, settings }: Trial): Judge {
  const oneGraph = features.rows <= WINDOW;
  const solved = new Map<string, BaselineMethod>();
  const values = new Map<string, number>();
  const judge: Judge = (chosen) => {
    const options = { ...settings, ...chosen };
    const key = JSON.stringify(Object.entries(options).filter(([name]) => !oneGraph || !AFFINITY.test(name)));
    const solution = solved.get(key)?.solution;
    if (solution) {
      const { representation, cut } = solution;
      const again = cutGraph(representation, features, options, new Random(SEED));
      return valueOf(classes, (representation.points ? cut : complete(again)).labels);
    }
    const clusterer = complete(startBaseline(method, features, options));
    complete(clusterer.partialFit(features));
    complete(clusterer.finish());
    if (oneGraph && clusterer instanceof BaselineMethod) solved.set(key, clusterer);
    return valueOf(classes, complete(clusterer.predict(features, 0)));
  };
  return (chosen) => {
    const key = JSON.stringify({ ...settings, ...chosen });
    const value = values.get(key) ?? judge(chosen);
    values.set(key, value);
    return value;
  };
}

/** The first wins a tie. */
function bestOf(candidates: Scored[]): Scored {
  return candidates.reduce((best, next) => (next.value > best.value ? next : best));
}

function firstOf(axes: Axes): Overrides {
  return Object.fromEntries(Object.entries(axes).map(([name, values]) => [name, values[0]]));
}

function climb(start: Overrides, axes: Axes, judge: Judge): Scored {
  const scored = (chosen: Overrides) => ({ chosen, value: judge(chosen) });
  let best = scored(start);
  for (const [name, values] of Object.entries(axes)) {
    if (best.value > 1 - 1e-9) break;
    best = bestOf([best, ...values.map((value) => scored({ ...best.chosen, [name]: value }))]);
  }
  return best;
}

/** For each affinity, the best settings found. The current preset takes part, and wins a tie. */
function finalists(method: BaselineId, axes: Axes, current: Overrides, trial: Trial): Scored[] {
  const judge = judgeOn(method, trial);
  const isCurrent = ({ affinity }: Overrides) => Number(affinity === current.affinity);
  const affinities = affinitiesOf(method).sort((a, b) => isCurrent(b) - isCurrent(a));
  const tried: Overrides[] = [];
  climb({ ...current, ...firstOf(axes), positive: false }, axes, (cell) => {
    tried.push(cell);
    return Math.max(...affinities.map((affinity) => judge({ ...cell, ...affinity })));
  });
  return affinities.map((affinity) => {
    const cells = tried.map((cell) => ({ ...cell, ...affinity }));
    if (isCurrent(affinity)) cells.unshift(current);
    const { chosen } = bestOf(cells.map((cell) => ({ chosen: cell, value: judge(cell) })));
    return climb(chosen, finerAxes(affinity), judge);
  });
}

/** One window can flatter, and cannot show what carrying does. So the finalists and the authors' settings meet on two. */
function tuneOnStream(method: BaselineId, candidates: Scored[], stream: Trial, samples: number): Scored {
  const judge = judgeOn(method, stream);
  const leading = candidates.filter(({ value }) => value > bestOf(candidates).value - 0.05);
  const authors = { ...firstOf(penaltiesOf(method, 0, 0)), ...affinitiesOf(method)[0], positive: false };
  const { chosen } = bestOf(
    [...leading.map((one) => one.chosen), authors].map((one) => ({ chosen: one, value: judge(one) })),
  );
  const axes: Axes = {
    ...(samples <= SHORT_STREAM && { representatives: [WINDOW] }),
    ...(method === "osrc" && { osrcUsage: [1, 100] }),
  };
  return climb(chosen, axes, judge);
}

/** Where classes are small, as with faces, it takes whole classes: thinning them out would change the problem. */
function drawRows(truth: Truth, samples: number): Int32Array {
  const shuffled = new Random(SEED).choose(samples);
  if (samples > 100 * truth.names.length) return shuffled.slice(0, SAMPLES);
  const classes = truth.of(range(0, samples));
  return shuffled.filter((row) => classes[row] < (truth.names.length * SAMPLES) / samples);
}

const { positionals, values: flags } = parseArgs({
  allowPositionals: true,
  options: { "affinity-only": { type: "boolean" } },
});
const [source, recipes, ...only] = positionals;
const dataset = await openInNode(await sourceFrom([source], {}), {});
const { truth, samples } = dataset;
if (!truth) throw new Error("Tuning needs a data set with true labels.");
const methods = BASELINE_IDS.filter((id) => id !== "kmeans" && (only.length === 0 || only.includes(id)));
for (const recipe of RECIPES.filter((known) => recipes.split(",").includes(known))) {
  const { settings } = resolveSettings(dataset, { recipe });
  const shuffled = new Random(SEED).choose(samples, 2 * WINDOW);
  const map = complete(fitFeatures(dataset.read(shuffled), settings, dataset.image));
  const trialOf = (rows: Int32Array): Trial => {
    const classes = truth.of(rows);
    return {
      features: complete(prepareAll(map, dataset.read(rows))),
      classes,
      settings: { ...DEFAULT_SETTINGS, atoms: settings.atoms, clusters: new Set(classes).size, seed: SEED },
    };
  };
  const [part, window, stream] = [drawRows(truth, samples), shuffled.slice(0, WINDOW), shuffled].map(trialOf);
  for (const method of methods) {
    const windowed = method === "osrc" || method === "tssrc";
    const trial = windowed ? window : part;
    // A rank goes with the number of clusters, and the trial may have fewer than the data set.
    const share = new Set(trial.classes).size / truth.names.length;
    const rankTimes = (factor: number, { basisRank }: Overrides): Overrides =>
      typeof basisRank === "number"
        ? { basisRank: Math.min(trial.features.cols, Math.round(basisRank * factor)) }
        : {};
    const axes = penaltiesOf(method, new Set(trial.classes).size, trial.features.cols);
    const preset = resolveSettings(dataset, { recipe, method }).settings;
    const current = Object.fromEntries(
      Object.entries({ ...preset, ...rankTimes(share, preset) }).filter(
        ([name]) => name in axes || AFFINITY.test(name),
      ),
    );
    const found = finalists(method, flags["affinity-only"] ? {} : axes, current, trial);
    const { chosen, value } = windowed ? tuneOnStream(method, found, stream, samples) : bestOf(found);
    const entry = JSON.stringify({ ...chosen, ...rankTimes(1 / share, chosen) });
    const each = found.map((one) => `${one.chosen.affinity} ${(100 * one.value).toFixed(1)}`).join(", ");
    console.log(`${dataset.id} ${recipe} ${method}: ${entry}, // ${(100 * value).toFixed(1)} (${each})`);
  }
}
