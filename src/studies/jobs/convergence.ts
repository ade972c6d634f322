import { spreadRows } from "../../data/subsample.ts";
import { admm, type AdmmStep } from "../../engine/coding/admm.ts";
import { makeCoder, type Coder } from "../../engine/coding/coder.ts";
import { code } from "../../engine/coding/fast-admm.ts";
import { ccp, CCP_STEPS, ccpStep } from "../../engine/dictionary/ccp.ts";
import { warmupSize } from "../../engine/dictionary/codebook.ts";
import { factor } from "../../engine/dictionary/dictionary.ts";
import { energyDistance, supportEnergy } from "../../engine/dictionary/energy.ts";
import { fastCcp } from "../../engine/dictionary/fast-ccp.ts";
import { prepareAll } from "../../engine/features/feature-map.ts";
import type { Engine } from "../../engine/oensc.ts";
import { mean, quantile } from "../../linalg/elementwise.ts";
import { pickRows, rowRange, type Matrix } from "../../linalg/matrix.ts";
import { Random } from "../../linalg/random.ts";
import type { Work } from "../../linalg/work.ts";
import type { Run } from "../../run/run.ts";
import type { AdmmHistory, Convergence } from "../job.ts";

const TRACED_SAMPLES = 50;
const TRACED_ITERATIONS = 40;
/** The energy distance takes every pair of samples. */
export const MOST_POOLED = 2000;
/** A smaller rise, relative to the Lagrangian, is float32's rounding. */
const ROUNDING = 1e-5;

const WAYS = [
  { name: "σ = 3(1 + λ2), from ridge", sigma: "fast", from: "ridge" },
  { name: "σ = 3(1 + λ2), from zero", sigma: "fast", from: "zero" },
  { name: "σ = 2r, from ridge", sigma: "guaranteed", from: "ridge" },
  { name: "σ = 2r, from zero", sigma: "guaranteed", from: "zero" },
] as const;

/** ADMM against the run's first dictionary, and CCP on its warm-up. */
export function* convergenceOf(run: Run, engine: Engine): Work<Convergence> {
  const { settings } = run;
  const warmup = run.rowsAt(0, Math.min(run.dataset.samples, warmupSize(settings), MOST_POOLED));
  const { features, coder } = engine.model();
  const pool = yield* prepareAll(features, run.read(warmup));
  const traced = pickRows(pool, spreadRows(pool.rows, TRACED_SAMPLES));
  const dictionary = yield* factor(coder.atoms);
  const histories: AdmmHistory[] = [];
  for (const { name, ...way } of WAYS) {
    histories.push({ name, ...(yield* admmHistory(makeCoder(dictionary, { ...settings, ...way }), traced)) });
  }
  const energies = yield* ccpEnergies(pool, coder.atoms.rows, settings.seed);
  return { samples: traced.rows, tolerance: coder.rule.tolerance, admm: histories, ...energies };
}

function* admmHistory(coder: Coder, samples: Matrix): Work<Omit<AdmmHistory, "name">> {
  // Without the stopping rule, every sample has a value at every iteration.
  const endless = { ...coder, rule: { ...coder.rule, tolerance: -1, maxIterations: TRACED_ITERATIONS } };
  const traces: AdmmStep[][] = [];
  for (let i = 0; i < samples.rows; i++) {
    traces.push(admm(endless, rowRange(samples, i, i + 1)));
    yield;
  }
  const across = (value: "error" | "lagrangian") =>
    traces[0].map((_, k) => Float64Array.from(traces, (trace) => trace[k][value]));
  const rises = (trace: AdmmStep[]) =>
    trace
      .slice(1)
      .some(({ lagrangian }, k) => lagrangian - trace[k].lagrangian > ROUNDING * Math.abs(lagrangian));
  const { codes, iterations, errors } = code(coder, samples);
  return {
    errors: across("error").map((values) => quantile(values, 0.5)),
    lagrangians: across("lagrangian").map(mean),
    iterations: mean(iterations),
    nonZeros: codes.data.filter(Boolean).length / samples.rows,
    capped: errors.filter((error) => error > Math.fround(coder.rule.tolerance)).length / samples.rows,
    rose: traces.filter(rises).length / samples.rows,
  };
}

/** Algorithm 2 goes on for twice its usual steps, to show what stopping leaves. */
function* ccpEnergies(
  pool: Matrix,
  m: number,
  seed: number,
): Work<Pick<Convergence, "energies" | "reached">> {
  const atoms = yield* ccp(pool, m, new Random(seed), 0);
  const energies = [energyDistance(pool, atoms)];
  const constant = energies[0] - supportEnergy(pool, atoms);
  while (energies.length <= 2 * CCP_STEPS) {
    yield* ccpStep(pool, atoms);
    energies.push(supportEnergy(pool, atoms) + constant);
  }
  return {
    energies,
    reached: supportEnergy(pool, yield* fastCcp(pool, m, new Random(seed))) + constant,
  };
}
