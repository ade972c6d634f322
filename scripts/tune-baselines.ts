// Tunes the compared methods on one labelled data set, and prints their entries for src/run/tuned-methods.ts.
//   npx tsx scripts/tune-baselines.ts SOURCE RECIPE[,RECIPE] [METHOD…]
import { BASELINE_IDS, type BaselineId } from "../src/baselines/options.ts";
import { cutGraph } from "../src/baselines/shared/affinity.ts";
import { BaselineMethod } from "../src/baselines/shared/baseline-method.ts";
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

type Axes = { [Name in keyof Settings]?: Settings[Name][] };

/** The axes are searched one after another, each from the best so far; an axis's first value is its start. */
function axesOf(method: BaselineId, clusters: number, features: number): Axes | undefined {
  const ranks = [5, 2, 10].map((each) => Math.min(features, each * clusters));
  return {
    ssc: { sscAlpha: [5, 20, 100] },
    lrr: { lrrLambda: [0.3, 0.1, 2] },
    lsr: { lsrLambda2: [2, 0.01, 0.1, 0.5, 8, 32] },
    "l0-ssc": { l0SscLambda1: [1e-3, 1e-4, 4e-3] },
    ensc: { enscLambda1: [0.05, 0.005, 0.2], enscLambda2: [0.5, 0.02, 4] },
    "l0-ensc": { l0EnscLambda1: [1e-3, 1e-4, 3e-3], l0EnscLambda2: [0.5, 0.02, 4] },
    orsc: { orscLambda: [0.5, 0.02, 4], basisRank: ranks },
    olrsc: { olrscLambda1: [1, 0.2, 10], basisRank: ranks, olrscLabels: ["spectral", "kmeans"] },
    osrc: {
      osrcLambda: [5e-4, 2e-5, 0.05, 100, 1e4],
      windowComponents: [Math.max(50, 4 * clusters), 2 * clusters],
    },
    tssrc: { tssrcLambda: [5e-3, 1e-3, 0.05, 1], tssrcBeta: [0.5, 5e-3] },
    kmeans: undefined,
  }[method] as Axes | undefined;
}

interface Trial {
  features: Matrix;
  classes: Int32Array;
  settings: Settings;
}

/** Solves once, and gives a function that scores any way of cutting the result: the mean of ACC and NMI. */
function solve(method: BaselineId, { features, classes, settings }: Trial, cell: Overrides) {
  const options = { ...settings, ...cell };
  const clusterer = complete(startBaseline(method, features, options));
  complete(clusterer.partialFit(features));
  complete(clusterer.finish());
  if (!(clusterer instanceof BaselineMethod) || !clusterer.solution)
    throw new Error(`${method} has no graph to cut.`);
  const { representation, cut } = clusterer.solution;
  return (link: Overrides) => {
    const { codes, graph = codes, points } = representation;
    const same = points || (link.affinityPower === options.affinityPower && !link.positive);
    const { labels } = same
      ? cut
      : complete(cutGraph(graph, features, { ...options, ...link }, new Random(SEED)));
    const { acc, nmi } = score(classes, labels);
    return (acc + nmi) / 2;
  };
}

function tune(method: BaselineId, axes: Axes, trial: Trial): { chosen: Overrides; value: number } {
  let cell: Overrides = Object.fromEntries(Object.entries(axes).map(([name, values]) => [name, values[0]]));
  let best = { chosen: cell, value: -1, scoreOf: (() => 0) as ReturnType<typeof solve> };
  const consider = (solved: Overrides, scoreOf: typeof best.scoreOf, link: Overrides) => {
    const value = scoreOf(link);
    if (value > best.value) [best, cell] = [{ chosen: { ...solved, ...link }, value, scoreOf }, solved];
  };
  const tried = new Set<string>();
  for (const [name, values] of Object.entries(axes)) {
    for (const solved of values.map((value) => ({ ...cell, [name]: value }))) {
      if (tried.size === tried.add(JSON.stringify(solved)).size) continue;
      const scoreOf = solve(method, trial, solved);
      for (const affinityPower of [4, 1]) consider(solved, scoreOf, { affinityPower });
    }
  }
  for (const affinityPower of best.chosen.affinityPower === 1 ? [2] : [2, 8])
    consider(cell, best.scoreOf, { affinityPower });
  if (!trial.settings.positive)
    consider(cell, best.scoreOf, { affinityPower: best.chosen.affinityPower, positive: true });
  return best;
}

/** Where classes are small, as with faces, it takes whole classes: thinning them out would change the problem. */
function drawRows(truth: Truth, samples: number): Int32Array {
  const shuffled = new Random(SEED).choose(samples);
  if (samples > 100 * truth.names.length) return shuffled.slice(0, SAMPLES);
  const classes = truth.of(range(0, samples));
  return shuffled.filter((row) => classes[row] < (truth.names.length * SAMPLES) / samples);
}

const [name, recipes, ...only] = process.argv.slice(2);
const dataset = await openInNode(await sourceFrom([name], {}), {});
const { truth, samples } = dataset;
if (!truth) throw new Error("Tuning needs a data set with true labels.");
for (const recipe of RECIPES.filter((known) => recipes.split(",").includes(known))) {
  const { settings } = resolveSettings(dataset, { recipe });
  const shuffled = new Random(SEED).choose(samples, settings.warmup);
  const map = complete(fitFeatures(dataset.read(shuffled), settings, dataset.image));
  const trialOf = (rows: Int32Array): Trial => {
    const classes = truth.of(rows);
    const { atoms, positive } = settings;
    return {
      features: complete(prepareAll(map, dataset.read(rows))),
      classes,
      settings: { ...DEFAULT_SETTINGS, atoms, positive, clusters: new Set(classes).size, seed: SEED },
    };
  };
  const [part, window] = [drawRows(truth, samples), shuffled.slice(0, WINDOW)].map(trialOf);
  for (const method of BASELINE_IDS.filter((id) => only.length === 0 || only.includes(id))) {
    const trial = method === "osrc" || method === "tssrc" ? window : part;
    const clusters = new Set(trial.classes).size;
    const axes = axesOf(method, clusters, trial.features.cols);
    if (!axes) continue;
    const { chosen, value } = tune(method, axes, trial);
    // The rank was chosen for the trial's clusters, which may be fewer than the data set's.
    if (typeof chosen.basisRank === "number")
      chosen.basisRank = Math.min(
        trial.features.cols,
        Math.round((chosen.basisRank * truth.names.length) / clusters),
      );
    console.log(
      `${dataset.id} ${recipe} ${method}: ${JSON.stringify(chosen)}, // ${(100 * value).toFixed(1)}`,
    );
  }
}
