// The measurements themselves. They are bundled as the product is, and run in a fresh Node process or browser worker.

import { openMnist } from "../src/data/mnist.ts";
import { ccp } from "../src/engine/dictionary/ccp.ts";
import { supportEnergy } from "../src/engine/dictionary/energy.ts";
import { fastCcp } from "../src/engine/dictionary/fast-ccp.ts";
import { fitFeatures, prepare } from "../src/engine/features/feature-map.ts";
import type { Helper } from "../src/engine/parallel/jobs.ts";
import { quantile } from "../src/linalg/elementwise.ts";
import { range, rowRange } from "../src/linalg/matrix.ts";
import { immutable } from "../src/linalg/operands.ts";
import { release } from "../src/linalg/pool.ts";
import { dots, quantizedDots } from "../src/linalg/product.ts";
import { Random } from "../src/linalg/random.ts";
import { complete, drive } from "../src/linalg/work.ts";
import { resolveSettings } from "../src/run/resolve.ts";
import { Run } from "../src/run/run.ts";
import type { Overrides } from "../src/run/settings.ts";
import { lengths, stream } from "./streams.ts";

export interface Host {
  loadAsset(name: string): Promise<Response>;
  helper?: Helper;
  /** Bytes in use after a collection, where the host can tell. */
  liveBytes?(): Promise<number>;
  /** The process's CPU time so far, where the host can tell. */
  cpuSeconds?(): number;
}

function medianSeconds(task: () => unknown, laps: number): number {
  const times = Float64Array.from({ length: laps }, () => {
    const start = performance.now();
    task();
    return (performance.now() - start) / 1000;
  });
  return quantile(times, 0.5);
}

const MEASUREMENTS = {
  async mnist({ loadAsset, helper, cpuSeconds }: Host, overrides: Overrides) {
    const dataset = await openMnist("mnist", loadAsset);
    const used = cpuSeconds?.() ?? 0;
    const marks = [performance.now()];
    const mark = () => marks.push(performance.now());
    const run = await drive(Run.start(dataset, overrides, { helper, finalOnly: true }));
    mark();
    while (!run.done) await drive(run.advance());
    mark();
    const { scores } = await drive(
      run.finish((labelled) => (labelled === 0 || labelled === dataset.samples) && mark()),
    );
    const stages = marks.slice(1).map((at, i) => (at - marks[i]) / 1000);
    return {
      seconds: (marks[4] - marks[0]) / 1000,
      cpuSeconds: cpuSeconds && cpuSeconds() - used,
      acc: scores?.acc ?? NaN,
      stages,
    };
  },

  /** GFLOP/s, with the copies into and out of the kernels' memory. As in the engine, B lasts and results are handed back. */
  product(_: Host, [n, k, m]: number[]) {
    const [a, b] = [n, m].map((rows) => ({ rows, cols: k, data: new Random(rows).normals(rows * k) }));
    // A browser's clock is too coarse for a single product.
    const batch = Math.ceil(2e8 / (n * k * m));
    const [float, quantized] = [dots, quantizedDots].map((multiply) => {
      const seconds = medianSeconds(
        () => range(0, batch).forEach(() => release(multiply(a, immutable(b)))),
        40,
      );
      return (2 * n * k * m * batch) / seconds / 1e9;
    });
    return { float, quantized };
  },

  async ccp({ loadAsset }: Host, { recipe, samples }: { recipe: "paper" | "best"; samples: number }) {
    const dataset = await openMnist("mnist-10k", loadAsset);
    const { settings } = resolveSettings(dataset, { recipe });
    const warmup = dataset.read(range(0, 2000));
    const pool = prepare(
      complete(fitFeatures(warmup, settings, dataset.image)),
      rowRange(warmup, 0, samples),
    );
    const [plain, fast] = [ccp, fastCcp].map((solve) => {
      const find = () => complete(solve(pool, settings.atoms, new Random(0)));
      return { energy: supportEnergy(pool, find()), seconds: medianSeconds(find, 9) };
    });
    return { shape: `${pool.rows} × ${pool.cols}, m = ${settings.atoms}`, plain, fast };
  },

  stream: ({ liveBytes }: Host, given: Overrides & { samples: number }) => stream(given, liveBytes),
  lengths: (_: Host, shortest: number) => lengths(shortest),
};

export type Measurement = keyof typeof MEASUREMENTS;
export type Given<Name extends Measurement> = Parameters<(typeof MEASUREMENTS)[Name]>[1];
export type Found<Name extends Measurement> = Awaited<ReturnType<(typeof MEASUREMENTS)[Name]>>;

export async function measure(host: Host, name: Measurement, given: unknown): Promise<object> {
  return MEASUREMENTS[name](host, given as never);
}
